"""A link of a chain."""

import hashlib

import pgtrigger
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models import Q

#: The chain of what belongs to no fund. Any other is known by its fund's id.
COMMON = 0
#: In place of a table's name, for a link whose rows are the chains themselves, and whose digests are their heads.
HEADS = ""


class Link(models.Model):
    """The rows that one statement added to one table for one fund."""

    chain = models.BigIntegerField()
    table = models.TextField(blank=True)
    #: Those that the rows' digests cover, so that a column added later leaves them as they are.
    columns = ArrayField(models.TextField())
    row_ids = ArrayField(models.BigIntegerField())
    row_digests = ArrayField(models.BinaryField())
    #: Its place in the chain, from 1, and its SHA-256. Both are given at the commit.
    number = models.BigIntegerField(null=True)
    digest = models.CharField(max_length=64, blank=True, default="", db_default="")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["chain", "number"], name="link_place")]
        indexes = [models.Index(fields=["chain", "id"], condition=Q(number=None), name="links_to_place")]
        triggers = [
            pgtrigger.Protect(name="never_deleted", operation=pgtrigger.Delete),
            pgtrigger.Protect(
                name="fixed_once_placed",
                operation=pgtrigger.Update,
                condition=pgtrigger.Condition("OLD.number IS NOT NULL"),
            ),
        ]

    def digest_after(self, previous: str) -> str:
        """Worked out apart from the database's own function, which whoever altered the books could have replaced."""
        digests = (f"\\x{digest.hex()}" for digest in self.row_digests)
        lists = (",".join(map(str, values)) for values in (self.columns, self.row_ids, digests))
        text = "|".join([previous, str(self.chain), str(self.number), self.table, *lists])
        return hashlib.sha256(text.encode()).hexdigest()
