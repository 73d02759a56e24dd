"""The branch model: trees of segments, a file for each stage of their year."""

from treegrowth.core.protocol import ModelSpec

SPEC = ModelSpec(
    scene="scene:BranchScene", model="model:BranchModel", released_key="released_keys:released_key"
)
