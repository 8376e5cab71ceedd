"""Rating agencies and their scales, reduced to one ladder of grades."""

import re
from functools import cache, lru_cache

from navsite.text import N_, Labelled, Refusal

WITHDRAWN = "withdrawn"

GRADES = (
    *("AAA", "AA+", "AA", "AA-", "A+", "A", "A-", "BBB+", "BBB", "BBB-", "BB+", "BB", "BB-", "B+", "B", "B-"),
    *("CCC+", "CCC", "CCC-", "CC", "C", "RD", "SD", "D"),
)
DEFAULT_GRADES = frozenset({"RD", "SD", "D"})

_MOODYS = (
    *("Aaa", "Aa1", "Aa2", "Aa3", "A1", "A2", "A3", "Baa1", "Baa2", "Baa3", "Ba1", "Ba2", "Ba3", "B1", "B2", "B3"),
    *("Caa1", "Caa2", "Caa3", "Ca", "C"),
)
_FROM_MOODYS = {name.upper(): grade for name, grade in zip(_MOODYS, GRADES, strict=False)}
_LOOK_ALIKES = str.maketrans("АВСД–—−", "ABCD---", " \u00a0")
_SCALE_MARKS = re.compile(r"^RU|\(RU(\.SF)?\)$|\.RU(\.SF)?$|\|RU(\.SF)?\|$|\.SF$")

#: Rows of the agencies' default studies that stand for several grades. `SG` is all of the speculative ones.
STUDY_GROUPS = {
    "SG": (),
    "Caa": ("CCC+", "CCC", "CCC-"),
    "Ca-C": ("CC", "C"),
    "Caa-C": ("CCC+", "CCC", "CCC-", "CC", "C"),
    "CCC/C": ("CCC+", "CCC", "CCC-", "CC", "C"),
}


class Outlook(Labelled):
    STABLE = "stable", N_("Stable")
    POSITIVE = "positive", N_("Positive")
    NEGATIVE = "negative", N_("Negative")
    DEVELOPING = "developing", N_("Developing")


class Agency(Labelled):
    ACRA = "ACRA", N_("ACRA")
    EXPERT_RA = "EXPERT_RA", N_("Expert RA")
    NKR = "NKR", N_("NKR")
    NRA = "NRA", N_("NRA")
    MOODYS = "MOODYS", N_("Moody's")
    SP = "SP", N_("S&P")
    FITCH = "FITCH", N_("Fitch")

    @property
    def international(self) -> bool:
        return self in (Agency.MOODYS, Agency.SP, Agency.FITCH)


#: Ratings that are not on the ladder, and the grades that they stand beside. R is for regulatory supervision.
_BESIDE = {(Agency.SP, "R"): "C"}


def _bare(rating: str) -> str:
    return _SCALE_MARKS.sub("", rating.upper().translate(_LOOK_ALIKES))


@lru_cache(maxsize=1024)
def grade(agency: Agency, rating: str) -> str:
    """The rating on the common ladder: `ruAA-`, `AA-(RU)` and Moody's `Aa3` are all `AA-`."""
    bare = _bare(rating)
    found = _FROM_MOODYS.get(bare) if agency is Agency.MOODYS else _BESIDE.get((agency, bare), bare)
    if found not in GRADES:
        raise Refusal("“{rating}” is not a rating on the scale of {agency:Agency}.", rating=rating, agency=agency)
    return found


@lru_cache(maxsize=1024)
def means_default(agency: Agency, rating: str) -> bool:
    """Moody's has no D: its lowest rating stands for default."""
    return grade(agency, rating) in (("C",) if agency is Agency.MOODYS else DEFAULT_GRADES)


def study_row(agency: Agency, rating: str) -> str:
    """A row of a default study in one spelling: a grade, or one of `STUDY_GROUPS`."""
    groups = {group.upper().replace("/", "-"): group for group in STUDY_GROUPS}
    return groups.get(_bare(rating).replace("/", "-")) or grade(agency, rating)


@cache
def rank(grade: str) -> int:
    """0 for the best grade; a notch lower is one more."""
    return GRADES.index(grade)


def scale(agency: Agency) -> tuple[str, ...]:
    """The grades that an agency uses, best first: the national scales do not divide CCC."""
    return GRADES if agency.international else tuple(step for step in GRADES if step not in ("CCC+", "CCC-"))


@cache
def notches(agency: Agency, better: str, worse: str) -> int:
    """How many of the agency's steps `worse` lies below `better`; zero if it does not."""
    return sum(rank(better) < rank(step) <= rank(worse) for step in scale(agency))


def lowered(agency: Agency, grade: str, count: int) -> str:
    below = [grade, *(step for step in scale(agency) if rank(step) > rank(grade))]
    return below[min(count, len(below) - 1)]


def spelled(agency: Agency, grade: str) -> str:
    """The grade, or the row of a study, as its agency writes it."""
    if grade in STUDY_GROUPS:
        return grade
    if agency is Agency.MOODYS:
        return _MOODYS[min(rank(grade), len(_MOODYS) - 1)]
    national = {Agency.ACRA: "{}(RU)", Agency.EXPERT_RA: "ru{}", Agency.NKR: "{}.ru", Agency.NRA: "{}|ru|"}
    return national.get(agency, "{}").format(grade)


def respelled(agency: Agency, rating: str) -> str:
    """A rating as it was typed, in its agency's own spelling."""
    return _bare(rating) if (agency, _bare(rating)) in _BESIDE else spelled(agency, grade(agency, rating))
