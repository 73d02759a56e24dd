"""Storage for all trees, in chunks: a thread takes a chunk at a time, and shares none of it."""

import threading
from itertools import accumulate
from typing import Self

import numpy as np

from treegrowth.core.compiling import Array, Records, kernel, specialised
from treegrowth.core.simd.rows import new_rows
from treegrowth.core.simd.tables import copy_fields, copy_table, new_blocks
from treegrowth.core.simd.values import WIDTH
from treegrowth.core.threads import Threads
from treegrowth.models.branch.engine.layout import Layout
from treegrowth.models.branch.engine.records import segments_of

# A chunk is copied when it outgrows its memory, so a large forest has many. Each costs a few
# microseconds a stage, so a small one has few.
_TREES_IN_LARGE_CHUNK, _TREES_FOR_ONE_THREAD, _MOST_CHUNKS = 128, 256, 512
_TREES_IN_SMALL_CHUNK, _MOST_SMALL_CHUNKS = 4, 8
# In segments, for all chunks together. Memory costs nothing until it is used.
_LEAST_SPACE = 300_000
_LARGE_TREE = 512  # segments
_PACKING_NS = 5  # for a segment, roughly

# A chunk's stretch of the proposed shoots, how far it is filled, and what it has lacked.
CURSOR = np.dtype([(name, "i8") for name in ("first", "end", "stop", "used", "lacks")])


class SpareBlocks(threading.local):
    """The array that a thread last emptied. Filling it again costs less than fresh memory does."""

    def __init__(self, layout: Layout, least_space: int = 0) -> None:
        self._least_space, self._blocks = least_space, new_blocks(0, layout.segment_block)

    def exchange(self, emptied: Records, count: int) -> Records:
        """At least `count` blocks, for some that this thread is about to empty."""
        blocks, self._blocks = self._blocks, emptied
        if len(blocks) < count:
            blocks = new_blocks(max(2 * WIDTH * count, self._least_space), blocks.dtype)
        return blocks


class TreeChunk:
    """Some trees, whose segments lie in one array with space behind each tree's to grow into."""

    def __init__(self, trees: Records, layout: Layout, spare: SpareBlocks | None = None) -> None:
        self._layout, self._spare = layout, spare or SpareBlocks(layout)
        self._move_outgrown = specialised(_move_outgrown, layout.tag)
        self.trees, self._memory = trees, new_blocks(0, layout.segment_block)
        self.blocks = self._memory[:0]  # that may be used
        self.largest = 0  # no tree has more segments
        self.shoot_space = 8 * len(trees) + 64
        self._end = 0  # of the last tree's blocks

    def make_space(self) -> None:
        """Let each tree hold its `new_segments`."""
        self._end, wanted, self.largest = self._move_outgrown(self.trees, self.blocks, self._end)
        if wanted:  # pack afresh, which also takes back the space of dead trees and of moved ones
            count = wanted * 5 // 4 | 1
            self._memory = self._spare.exchange(self._memory, count)
            source, self.blocks = self.blocks, self._memory[:count]
            self._end = specialised(_move_all, self._layout.tag)(self.trees, source, self.blocks)


class Workspace(threading.local):
    """Each thread's working memory for the one tree that it has in hand."""

    def __init__(self, layout: Layout) -> None:
        self._scratch_block = layout.scratch_block
        self._make(0)
        self.cursor = np.zeros(1, CURSOR)
        self.claim_memory = np.empty(1024, np.int64)

    def fitted_to(self, chunk: TreeChunk) -> Self:
        """This workspace, large enough for any tree of a chunk."""
        if chunk.largest > WIDTH * len(self.scratch):
            self._make(2 * chunk.largest)
        return self

    def _make(self, count: int) -> None:
        self.scratch = new_blocks(count, self._scratch_block)
        self.loads = new_rows(WIDTH * (len(self.scratch) + 1))


class Forest:
    """The trees, and their segments in chunks."""

    def __init__(self, trees: Records, layout: Layout, threads: Threads) -> None:
        self.trees, self.layout, self._threads = trees, layout, threads
        trees["row"] = np.arange(len(trees))
        self.planting_years = set(np.unique(trees["planted_year"]).tolist())
        small = min(len(trees) // _TREES_IN_SMALL_CHUNK, threads.count, _MOST_SMALL_CHUNKS)
        large = len(trees) // (
            _TREES_IN_LARGE_CHUNK if threads.count > 1 else _TREES_FOR_ONE_THREAD
        )
        count = max(1, small, min(large, _MOST_CHUNKS))
        count += -count % threads.count if count > threads.count else 0
        self._spare = spare = SpareBlocks(layout, _LEAST_SPACE // count)
        self.chunks = [TreeChunk(some, layout, spare) for some in np.array_split(trees, count)]

    def extend(self, added: Records) -> None:
        """Take in trees that have no segments yet. `trees` becomes a new array."""
        old, self.trees = self.trees, np.zeros(len(self.trees) + len(added), self.layout.tree)
        self.trees[: len(old)], self.trees[len(old) :] = old, added
        self.trees["row"] = np.arange(len(self.trees))
        self.planting_years.update(added["planted_year"].tolist())
        ends = list(accumulate(len(chunk.trees) for chunk in self.chunks))
        ends[-1] += max(0, _TREES_IN_LARGE_CHUNK - len(self.chunks[-1].trees))
        for chunk, some in zip(self.chunks, np.split(self.trees, ends), strict=False):
            chunk.trees = some
        for first in range(ends[-1], len(self.trees), _TREES_IN_LARGE_CHUNK):
            some = self.trees[first : first + _TREES_IN_LARGE_CHUNK]
            self.chunks.append(TreeChunk(some, self.layout, self._spare))

    def packed(self, record: np.dtype[np.void] | None = None, dead_too: bool = True) -> Records:
        """A copy of the segments, tree after tree, in those fields that `record` has."""
        record = self.layout.segment if record is None else record
        pack = specialised(_pack, f"{self.layout.tag} {record.names}")
        counts = [c.trees["count"] @ (c.trees["alive"] | dead_too) for c in self.chunks]
        packed, rows = np.empty(sum(counts), record), accumulate(counts, initial=0)
        self._threads.map(
            lambda part: pack(part[0].trees, part[0].blocks, dead_too, packed, part[1]),
            list(zip(self.chunks, rows, strict=False)),
            len(packed) * _PACKING_NS,
        )
        return packed

    def unpack(self, packed: Records) -> None:
        """Take up what `packed` gave, into a new forest."""
        counts, row = self.trees["count"].copy(), 0
        self.trees["new_segments"], self.trees["count"], self.trees["blocks"] = counts, 0, 0
        for chunk in self.chunks:
            chunk.make_space()
        self.trees["new_segments"], self.trees["count"] = 0, counts
        for chunk in self.chunks:
            row = specialised(_unpack, self.layout.tag)(chunk.trees, chunk.blocks, packed, row)

    def only(self, kept: Array) -> "Forest":
        """A new forest, without trees that have no segments and are not `kept`."""
        forest = Forest(self.trees[kept], self.layout, self._threads)
        forest.unpack(self.packed())
        return forest

    def set_segments(self, number: int, segments: Records) -> None:
        """Give a tree that has none these segments."""
        chunk = next(chunk for chunk in self.chunks if chunk.trees["number"][-1] >= number)
        tree = self.trees[number : number + 1]
        tree["new_segments"] = len(segments)
        chunk.make_space()
        tree["new_segments"], tree["count"] = 0, len(segments)
        specialised(_unpack, self.layout.tag)(tree, chunk.blocks, segments, 0)


@kernel
def _roomy(count: int) -> int:
    """Blocks for some segments and more. Gaps slow a pass over small trees, and moves a large."""
    return (count + count // (3 if count > _LARGE_TREE else 6) + WIDTH - 1) // WIDTH


@kernel
def _move_outgrown(trees: Records, blocks: Records, end: int) -> tuple[int, int, int]:
    """Move each tree that lacks space to the end.

    Gives the new end, the space for all trees if that is wanted instead, and the largest tree.
    """
    moving = wanted = largest = 0
    for tree in trees:
        needed = tree.count + tree.new_segments
        moving += _roomy(needed) * (needed > WIDTH * tree.blocks)
        wanted, largest = wanted + _roomy(needed), max(largest, needed)
    if end + moving > len(blocks):
        return end, wanted, largest
    for tree in trees:
        if tree.count + tree.new_segments > WIDTH * tree.blocks:
            end = _move(tree, blocks, blocks, end)
    return end, 0, largest


@kernel
def _move_all(trees: Records, source: Records, target: Records) -> int:
    end = 0
    for tree in trees:
        end = _move(tree, source, target, end)
    return end


@kernel
def _move(tree: Records, source: Records, target: Records, end: int) -> int:
    old = segments_of(tree, source)
    tree.first_block, tree.blocks = end, _roomy(tree.count + tree.new_segments)
    copy_table(segments_of(tree, target), old)
    return int(end + tree.blocks)


@kernel
def _pack(trees: Records, blocks: Records, dead_too: bool, packed: Records, row: int) -> None:
    for tree in trees:
        segments = segments_of(tree, blocks)
        for i in range(len(segments) if tree.alive or dead_too else 0):
            copy_fields(packed[row], segments[i])
            row += 1


@kernel
def _unpack(trees: Records, blocks: Records, packed: Records, row: int) -> int:
    for tree in trees:
        segments = segments_of(tree, blocks)
        for i in range(len(segments)):
            copy_fields(segments[i], packed[row + i])
        row += len(segments)
    return row
