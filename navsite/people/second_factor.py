"""One-time codes from an authenticator app, and recovery codes for when it is lost. A user has at most one app."""

from base64 import b32encode

from django.db import transaction
from django_otp.plugins.otp_static.models import StaticDevice, StaticToken
from django_otp.plugins.otp_totp.models import TOTPDevice

from navsite.people import audit
from navsite.people.access import require
from navsite.people.code_hashes import hashed, new_salt
from navsite.people.models import Event, SignInPolicy, User
from navsite.people.passwords import confirm, confirm_password, readable_secret
from navsite.people.roles import ADMINISTRATOR
from navsite.text import Refusal

RECOVERY_CODES, RECOVERY_LENGTH = 10, 10


def wrong_code() -> Refusal:
    return Refusal("The code is wrong or has been used. Wait for the next one, and check your phone's clock.")


def is_on(user: User) -> bool:
    return TOTPDevice.objects.filter(user=user).exists()


def is_lacking(user: User, policy: SignInPolicy) -> bool:
    return policy.second_factor_required and not is_on(user)


@transaction.atomic
def accepts(user: User, code: str) -> bool:
    """Each code works once: the lock keeps two requests from both using it."""
    device = TOTPDevice.objects.select_for_update().filter(user=user).first()
    if device and len(code) == RECOVERY_LENGTH:
        hashes = [hashed(code, salt) for salt in StaticDevice.objects.filter(user=user).values_list("name", flat=True)]
        used, _kinds = StaticToken.objects.filter(device__user=user, token__in=hashes).delete()
        if used:
            audit.record(user, Event.RECOVERY_CODE_USED, user)
        return bool(used)
    return bool(device and device.verify_token(code))


def recovery_codes_left(user: User) -> int:
    return StaticToken.objects.filter(device__user=user).count()


def _new_recovery_codes(user: User) -> list[str]:
    """In place of any earlier ones, in halves for reading. Only hashes are kept; the salt names the device."""
    StaticDevice.objects.filter(user=user).delete()
    device, codes = StaticDevice.objects.create(user=user, name=new_salt()), set[str]()
    while len(codes) < RECOVERY_CODES:
        codes.add(readable_secret(RECOVERY_LENGTH))
    StaticToken.objects.bulk_create(StaticToken(device=device, token=hashed(code, device.name)) for code in codes)
    audit.record(user, Event.RECOVERY_CODES, user)
    return [f"{code[: RECOVERY_LENGTH // 2]}-{code[RECOVERY_LENGTH // 2 :]}" for code in codes]


def picture(user: User, key: str) -> str:
    """The QR code that sets an app up, as a `data:` address."""
    import segno

    return segno.make(TOTPDevice(user=user, key=key).config_url).svg_data_uri(scale=5, light="white")


def spelled(key: str) -> str:
    """The key as an app takes it by hand."""
    letters = b32encode(bytes.fromhex(key)).decode()
    return " ".join(letters[start : start + 4] for start in range(0, len(letters), 4))


def turn_on(user: User, key: str, password: str, code: str) -> list[str]:
    """The code shows that the app has the key. The user's other sessions end. Returns the recovery codes."""
    confirm_password(user, password)
    with transaction.atomic():
        _lock(user)
        if is_on(user):
            raise Refusal("Sign-in with a code is already on.")
        TOTPDevice.objects.create(user=user, key=key)
        if not accepts(user, code):
            raise wrong_code()
        user.end_sessions()
        audit.record(user, Event.SECOND_FACTOR_ON, user)
        return _new_recovery_codes(user)


def _lock(user: User) -> None:
    User.objects.select_for_update(no_key=True).get(pk=user.pk)


def _prove(user: User, password: str, code: str) -> None:
    confirm_password(user, password)
    confirm(user, lambda: accepts(user, code), wrong_code())


def renew_recovery_codes(user: User, password: str, code: str) -> list[str]:
    _prove(user, password, code)
    with transaction.atomic():
        _lock(user)
        return _new_recovery_codes(user)


def turn_off(user: User, password: str, code: str) -> None:
    _prove(user, password, code)
    _remove(user, user, "")


def reset(actor: User | None, user: User, reason: str) -> None:
    """For a lost phone."""
    require(actor, ADMINISTRATOR)
    if actor == user:
        raise Refusal("Turn your own codes off on the page “Sign-in with a code”, or ask another administrator.")
    _remove(actor, user, reason)


@transaction.atomic
def _remove(actor: User | None, user: User, reason: str) -> None:
    _lock(user)
    StaticDevice.objects.filter(user=user).delete()
    if TOTPDevice.objects.filter(user=user).delete()[0]:
        user.end_sessions()
        audit.record(actor, Event.SECOND_FACTOR_OFF, user, reason)
