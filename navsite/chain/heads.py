"""A head is the digest of a chain's last link. Kept elsewhere, it shows a later rewriting of all that came before."""

import re

from django.db import connection, transaction

from navsite.chain.models import COMMON, HEADS, Link
from navsite.text import Refusal


def place_links() -> None:
    """Now, and not at the commit. The transaction's chains then stay locked until it ends."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT chain_place_links()")


def head_of(chain: int) -> str:
    """Blank while the chain is empty."""
    placed = Link.objects.filter(chain=chain, number__isnull=False).order_by("-number")
    return placed.values_list("digest", flat=True).first() or ""


@transaction.atomic
def head_of_books() -> str:
    """One head for all the chains: the common chain's, once it has taken in each fund's."""
    place_links()
    funds = Link.objects.exclude(chain=COMMON).order_by("chain", "-number").distinct("chain")
    heads = {chain: bytes.fromhex(digest) for chain, digest in funds.values_list("chain", "digest") if is_head(digest)}
    last = Link.objects.filter(chain=COMMON, table=HEADS).order_by("-number").first()
    if heads != (dict(zip(last.row_ids, last.row_digests, strict=False)) if last else {}):
        Link.objects.create(chain=COMMON, table=HEADS, columns=[], row_ids=[*heads], row_digests=[*heads.values()])
        place_links()
    return head_of(COMMON)


def is_head(text: str) -> bool:
    return bool(re.fullmatch("[0-9a-f]{64}", text))


def read_head(typed: str) -> str:
    """An act prints it in halves."""
    head = "".join(typed.split()).lower()
    if not is_head(head):
        raise Refusal("A head of the chain is 64 digits and letters from a to f, as an act or a backup gives it.")
    return head
