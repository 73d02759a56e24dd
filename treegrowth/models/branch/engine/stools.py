"""A stool: a tree that was cut below breast height, and each of whose sprouts is a stem."""

from treegrowth.core.compiling import Record, Table, kernel
from treegrowth.core.geometry import BREAST_HEIGHT_M


@kernel
def found_stool(tree: Record, segments: Table) -> None:
    """Make one of a bare stump, unless that is tall enough to be a pollard's trunk."""
    for i in range(len(segments)):
        if segments[i].z_m >= BREAST_HEIGHT_M:
            return
    tree.stool_ids = tree.next_segment_id


@kernel
def is_stool(tree: Record, segment: Record) -> bool:
    """Whether a segment is of the stump itself."""
    return bool(segment.segment_id < tree.stool_ids)


@kernel
def mark_side_stems(tree: Record, segments: Table, scratch: Table) -> None:
    """Just after `mark_stem`. Like the main stem, each follows its thickest children."""
    tree.side_stems = segments[0].on_side_stem = 0
    for i in range(1, len(segments)):
        segment, parent = segments[i], segments[i].parent
        starts = is_stool(tree, segments[parent]) and not segment.on_stem
        is_thickest = scratch[i].rank == scratch[parent].best_child_rank
        segment.on_side_stem = starts or (is_thickest and segments[parent].on_side_stem > 0)
        tree.side_stems += starts
