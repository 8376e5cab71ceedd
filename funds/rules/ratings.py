"""Rating agencies and their scales, reduced to one ladder of grades."""

import re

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


def grade(agency: Agency, rating: str) -> str:
    """The rating on the common ladder: `ruAA-`, `AA-(RU)` and Moody's `Aa3` are all `AA-`."""
    bare = _SCALE_MARKS.sub("", rating.upper().translate(_LOOK_ALIKES))
    found = _FROM_MOODYS.get(bare) if agency is Agency.MOODYS else bare
    if found not in GRADES:
        raise Refusal("“{rating}” is not a rating on the scale of {agency:Agency}.", rating=rating, agency=agency)
    return found


def rank(grade: str) -> int:
    """0 for the best grade; a notch lower is one more."""
    return GRADES.index(grade)


def spelled(agency: Agency, grade: str) -> str:
    """The grade as its agency writes it."""
    if agency is Agency.MOODYS:
        return _MOODYS[min(rank(grade), len(_MOODYS) - 1)]
    national = {Agency.ACRA: "{}(RU)", Agency.EXPERT_RA: "ru{}", Agency.NKR: "{}.ru", Agency.NRA: "{}|ru|"}
    return national.get(agency, "{}").format(grade)
