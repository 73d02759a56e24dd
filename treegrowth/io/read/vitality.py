"""Tells the dead trees of a table from the living, however that is written."""

from treegrowth.io.read import vocabulary
from treegrowth.io.read.headings import Heading, folded, plain
from treegrowth.io.read.sheets import Row

_FIA_NOT_LIVING = {"0", "2", "3"}  # STATUSCD: out of the sample, dead, removed
_PART_OF_A_LIVING_TREE = {"top", "branch", "branches", "limb", "limbs", "leader", "back", "fork"}


def dead_rows(heading: Heading, column: int, body: list[Row]) -> list[int] | None:
    """The rows that a column marks as dead, from 0. None if it is not one that tells."""
    word = heading.word
    is_status = word in vocabulary.STATUSES
    is_remark = word in vocabulary.NOTES or heading.name == "species"
    flag = word.removeprefix("is")
    if not (is_status or is_remark or word == "statuscd" or flag in ("dead", *vocabulary.LIVING)):
        return None
    meanings = {cell: folded(cell) for cell in {cells[column] for _, cells in body}}
    seen = set(meanings.values()) - {"", "na"}
    if word == "statuscd":
        dead = _FIA_NOT_LIVING
    elif is_remark:
        dead = {"dead", "snag", "standingdead", "deadstanding", "stump", "abgestorben"}
    elif not is_status:
        dead = {*(vocabulary.YES if flag == "dead" else vocabulary.NO), *vocabulary.DEAD}
    else:
        dead = {folded(cell) for cell in meanings if _says_dead(cell)}
        # D is also for dominant, and for a grade of health.
        if seen <= {"a", "l", "d", "p", "m", "g"}:
            dead.add("d")
        elif not dead and not seen & vocabulary.LIVING:
            return None
    rows = [row for row, (_, cells) in enumerate(body) if meanings[cells[column]] in dead]
    return None if is_remark and not rows else rows


def _says_dead(cell: str) -> bool:
    words = set(map(folded, plain(cell).split("_")))
    living = {*vocabulary.LIVING, *_PART_OF_A_LIVING_TREE, "not", "half", "nearly", "partly"}
    return bool(words & vocabulary.DEAD) and not words & living
