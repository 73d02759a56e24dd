"""The branch model: trees of segments, a file for each stage of their year."""

from treegrowth.core.protocol import ModelSpec

SPEC = ModelSpec(scene="scene:BranchScene", model="model:BranchModel")
