import datetime as dt
import re
import time
from base64 import b32decode

import pytest
from axes.models import AccessAttempt
from django.core.management import call_command
from django.db.models import F
from django.test import Client
from django_otp.oath import totp

from navsite.api import tokens
from navsite.people import second_factor, services
from navsite.people.models import AuditEntry, Event, SignInPolicy, User
from navsite.text import Refusal
from tests.company import PASSWORD, person

pytestmark = pytest.mark.django_db

LOCKED = "Слишком много неудачных попыток"


def sign_in(user, password=PASSWORD, client=None, **more):
    client = client or Client()
    client.reply = client.post("/sign-in/", {"username": user.username, "password": password, **more})
    return client


def is_in(client):
    return client.get("/jobs/").status_code == 200


def code(key, steps_ahead=0):
    return f"{totp(key, drift=steps_ahead):06}"


def wrong_code(key):
    return next(found for found in map(str, range(100000, 100009)) if found not in {code(key, n) for n in range(-2, 3)})


def shown_key(page):
    return b32decode(re.search(r'id="key"[^>]*>([^<]+)', page)[1].replace(" ", ""))


def enrol(client):
    key = shown_key(client.get("/second-factor/").text)
    client.recovery = client.post("/second-factor/", {"password": PASSWORD, "code": code(key)}).context["codes"]
    return key


def events(user):
    return list(
        AuditEntry.objects.filter(subject_type="people.user", subject_id=user.pk).values_list("event", flat=True)
    )


def set_rules(**rules):
    services.set_policy(None, reason="test", **rules)


@pytest.fixture
def user():
    return person("accountant")


@pytest.fixture
def administrator():
    return sign_in(person("administrator"))


@pytest.fixture
def later(monkeypatch):
    def wait(minutes):
        now = time.time() + minutes * 60
        monkeypatch.setattr(time, "time", lambda: now)

    return wait


def test_sign_ins_failures_and_sign_outs_are_logged_with_the_address(user):
    assert "Неверный логин или пароль" in sign_in(user, "wrong").reply.text
    client = sign_in(user)
    assert is_in(client)
    client.post("/sign-out/")
    assert not is_in(client)
    assert events(user) == [Event.SIGNED_OUT, Event.SIGNED_IN, Event.SIGN_IN_FAILED]
    assert {entry.note for entry in AuditEntry.objects.all()} == {"127.0.0.1"}


def test_what_was_typed_is_not_logged():
    sign_in(User(username="typed-in-the-wrong-box"), "the-secret")
    entry = AuditEntry.objects.get()
    assert (entry.event, entry.user, entry.subject) == (Event.SIGN_IN_FAILED, None, "")
    assert "the-secret" not in AccessAttempt.objects.get().post_data


@pytest.mark.parametrize(
    ("wanted", "reached"), [("/funds/?q=1", "/funds/?q=1"), ("//example.org/", "/"), ("jobs", "/")]
)
def test_signing_in_leads_only_to_this_site(user, wanted, reached):
    assert sign_in(user, next=wanted).reply.url == reached


def test_five_failures_lock_a_login_for_a_quarter_of_an_hour(user):
    for _ in range(4):
        sign_in(user, "wrong")
    assert is_in(sign_in(user))
    for _ in range(5):
        assert LOCKED not in sign_in(user, "wrong").reply.text
    assert LOCKED in sign_in(user).reply.text
    assert is_in(sign_in(person("auditor")))
    AccessAttempt.objects.update(attempt_time=F("attempt_time") - dt.timedelta(minutes=14))
    assert not is_in(sign_in(user))
    AccessAttempt.objects.update(attempt_time=F("attempt_time") - dt.timedelta(minutes=2))
    assert is_in(sign_in(user))


def at(number):
    return Client(REMOTE_ADDR=f"127.0.0.{number}")


def test_a_stranger_locks_out_only_their_own_address(user):
    for _ in range(30):
        sign_in(user, "wrong", at(2))
    assert is_in(sign_in(user))
    assert LOCKED in sign_in(user, client=at(2)).reply.text


def test_failures_from_many_addresses_leave_the_owners_browser_its_own_five_tries(user, administrator):
    own, colleagues = sign_in(user), sign_in(person("auditor"))
    own.post("/sign-out/")
    for number in range(20):
        assert LOCKED not in sign_in(user, "wrong", at(1 + number // 5)).reply.text
    assert LOCKED in sign_in(user, client=at(99)).reply.text
    assert LOCKED in sign_in(user, client=colleagues).reply.text
    assert is_in(sign_in(user, client=own))
    assert LOCKED in sign_in(user, client=at(99)).reply.text

    administrator.post(f"/users/{user.pk}/unlock/")
    for _ in range(5):
        sign_in(user, "wrong", own)
    assert LOCKED in sign_in(user, client=own).reply.text
    administrator.post(f"/users/{user.pk}/unlock/")
    assert sign_in(user, client=own).reply.status_code == 302


def test_a_new_password_forgets_the_browsers(user):
    former = sign_in(user)
    services.set_password(None, user, PASSWORD)
    for _ in range(5):
        sign_in(user, "wrong")
    assert LOCKED in sign_in(user, client=former).reply.text


def test_an_administrator_lifts_a_lock(user, administrator):
    assert "Снять блокировку" not in administrator.get(f"/users/{user.pk}/").text
    for _ in range(5):
        sign_in(user, "wrong")
    assert "Снять блокировку" in administrator.get(f"/users/{user.pk}/").text
    administrator.post(f"/users/{user.pk}/unlock/")
    assert is_in(sign_in(user))


def test_changing_a_password_is_throttled_too(user, administrator):
    client, new = sign_in(user), dict.fromkeys(["new_password1", "new_password2"], "another long password")
    for _ in range(5):
        client.post("/password/", new | {"old_password": "wrong"})
    assert client.post("/password/", new | {"old_password": PASSWORD}).status_code == 200
    administrator.post(f"/users/{user.pk}/unlock/")
    assert client.post("/password/", new | {"old_password": PASSWORD}).status_code == 302


def test_a_new_password_ends_the_other_sessions(user):
    here, elsewhere = sign_in(user), sign_in(user)
    new = dict.fromkeys(["new_password1", "new_password2"], "another long password")
    here.post("/password/", new | {"old_password": PASSWORD})
    assert (is_in(here), is_in(elsewhere)) == (True, False)


def test_deactivation_ends_sessions_for_good(user):
    client = sign_in(user)
    for user.is_active in (False, True):
        services.save_user(None, user, [], "test")
        assert is_in(sign_in(user)) is user.is_active
    assert not is_in(client)


def test_a_login_that_differs_only_in_case_is_refused_but_a_stored_pair_can_be_edited(user):
    twin = User(username=user.username.upper(), name="Twin", role="auditor")
    with pytest.raises(Refusal, match="only in case"):
        services.save_user(None, twin, [], password="a long enough phrase")
    twin.save()
    twin.name = "Renamed"
    assert services.save_user(None, twin, [], "A new name").name == "Renamed"


def test_an_idle_session_ends(user, later):
    set_rules(idle_minutes=20)
    client = sign_in(user)
    for _ in range(3):
        later(19)
        assert is_in(client)
    later(21)
    assert "Сеанс истёк" in client.get("/jobs/", follow=True).text
    assert events(user)[0] == Event.SESSION_EXPIRED


def test_a_busy_session_ends_too(user, later):
    set_rules(session_hours=2)
    client, found = sign_in(user), []
    for _ in range(3):
        later(50)
        found.append(is_in(client))
    assert found == [True, True, False]


def test_with_a_second_factor_the_password_is_not_enough_and_a_code_works_once(user):
    here, elsewhere = sign_in(user), sign_in(user)
    key = enrol(here)
    assert (is_in(here), is_in(elsewhere)) == (True, False)
    fresh = code(key, 1)
    for works in (True, False):
        client = sign_in(user, next="/funds/")
        assert client.reply.url == "/sign-in/code/"
        assert not is_in(client)
        reply = client.post("/sign-in/code/", {"code": f"{fresh[:3]} {fresh[3:]}"})
        assert (is_in(client), reply.get("Location")) == (works, "/funds/" if works else None)


def test_the_code_is_asked_only_just_after_the_password(user, later):
    key = enrol(sign_in(user))
    assert Client().post("/sign-in/code/", {"code": code(key, 1)}).url == "/sign-in/"
    client = sign_in(user)
    later(6)
    assert client.get("/sign-in/code/").url == "/sign-in/"


def test_wrong_codes_lock_the_login_though_the_password_is_right(user):
    key = enrol(sign_in(user))
    for _ in range(5):
        client = sign_in(user)
        client.post("/sign-in/code/", {"code": wrong_code(key)})
    assert LOCKED in client.post("/sign-in/code/", {"code": code(key, 1)}).text


def test_turning_codes_on_or_off_takes_the_password_and_a_code(user):
    client = sign_in(user)
    key = shown_key(client.get("/second-factor/").text)
    for proof in ({"password": "wrong", "code": code(key)}, {"password": PASSWORD, "code": wrong_code(key)}):
        assert shown_key(client.post("/second-factor/", proof).text) == key
    assert is_in(sign_in(user))
    assert enrol(client) == key
    for proof in ({"password": "wrong", "code": code(key, 1)}, {"password": PASSWORD, "code": wrong_code(key)}):
        client.post("/second-factor/", proof | {"off": ""})
        assert not is_in(sign_in(user))
    client.post("/second-factor/", {"password": PASSWORD, "code": code(key, 1), "off": ""})
    assert is_in(client)
    assert is_in(sign_in(user))


def with_code(user, typed):
    client = sign_in(user)
    client.post("/sign-in/code/", {"code": typed})
    return client


def test_a_recovery_code_works_once_and_only_for_its_user(user):
    client, other = sign_in(user), person("auditor")
    enrol(client)
    enrol(sign_in(other))
    assert len(set(client.recovery)) == 10
    assert not is_in(with_code(other, client.recovery[0]))
    assert "Осталось кодов: 9" in with_code(user, client.recovery[0].upper()).get("/jobs/").text
    assert not is_in(with_code(user, client.recovery[0]))
    assert AuditEntry.objects.filter(event=Event.RECOVERY_CODE_USED, user=user).count() == 1
    assert client.recovery[1] not in client.get("/second-factor/").text


def test_new_recovery_codes_take_proof_and_end_the_old_ones_as_turning_codes_off_does(user):
    client = sign_in(user)
    enrol(client)
    first, second, *_rest = client.recovery
    proof = {"password": PASSWORD, "code": first, "renew": ""}
    assert "codes" not in client.post("/second-factor/", proof | {"password": "wrong"}).context
    renewed = client.post("/second-factor/", proof).context["codes"]
    assert (is_in(with_code(user, second)), is_in(with_code(user, renewed[0]))) == (False, True)
    client.post("/second-factor/", {"password": PASSWORD, "code": renewed[1], "off": ""})
    assert second_factor.recovery_codes_left(user) == 0


def test_enforcing_it_holds_open_sessions_and_tokens_until_it_is_set_up(user, administrator):
    client, program = sign_in(user), Client(headers={"Authorization": f"Bearer {tokens.issue(user, 'test')}"})
    rules = {"second_factor_required": "on", "idle_minutes": 60, "session_hours": 12, "reason": "policy"}
    administrator.post("/sign-in-rules/change/", rules)
    assert client.post("/tokens/issue/", {"name": "another", "password": PASSWORD}).url == "/second-factor/"
    assert (is_in(client), program.get("/api/v1/jobs/").status_code) == (False, 403)
    enrol(client)
    assert (is_in(client), program.get("/api/v1/jobs/").status_code) == (True, 200)


def test_rules_that_would_sign_everybody_out_are_refused(administrator):
    reply = administrator.post("/sign-in-rules/change/", {"idle_minutes": 0, "session_hours": 0, "reason": "slip"})
    assert set(reply.context["form"].errors) == {"idle_minutes", "session_hours"}
    assert not SignInPolicy.objects.exists()


@pytest.mark.parametrize("by", ["administrator", "operator"])
def test_a_lost_phone_is_reset(user, administrator, by):
    client = sign_in(user)
    enrol(client)
    if by == "operator":
        call_command("reset_sign_in", user.username)
    else:
        administrator.post(f"/users/{user.pk}/reset-second-factor/", {"reason": "lost"})
    assert events(user)[0] == Event.SECOND_FACTOR_OFF
    assert not is_in(client)
    assert is_in(sign_in(user))


@pytest.mark.browser
def test_setting_codes_up_and_signing_in_with_one_in_a_browser(browse, user):
    page = browse(user)
    page.get_by_role("button", name=user.name).click()
    page.get_by_role("link", name="Вход с кодом").click()
    page.get_by_alt_text("QR-код").wait_for()
    key = shown_key(page.content())
    page.fill("[name=password]", PASSWORD)
    page.fill("[name=code]", code(key))
    page.get_by_role("button", name="Включить").click()
    page.get_by_text("Вход с кодом включён").wait_for()
    page.context.clear_cookies()
    page.goto("/api/docs/")
    page.locator(".opblock-tag").first.click()
    page.locator(".opblock-summary").first.click()
    page.get_by_role("button", name="Попробовать").wait_for()
    page.goto("/funds/new/")
    page.fill("[name=username]", user.username)
    page.fill("[name=password]", PASSWORD)
    page.get_by_role("button", name="Войти").click()
    page.fill("[name=code]", code(key, 1))
    page.get_by_role("button", name="Войти").click()
    page.locator(".ts-control").first.click()
