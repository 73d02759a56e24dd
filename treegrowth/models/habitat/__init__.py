"""Species that sort themselves over terrain by their tolerances (Ch'ng)."""

from treegrowth.core.protocol import ModelSpec

SPEC = ModelSpec(
    scene="scene:HabitatScene", model="model:HabitatModel", fleshing_out="common.crowns:with_domes"
)
