"""Dispersal, recruitment and light over many hectares (Govindarajan and others 2004)."""

from treegrowth.core.protocol import ModelSpec

SPEC = ModelSpec(
    scene="scene:LandscapeScene",
    model="model:LandscapeModel",
    fleshing_out="landscape.shapes:fleshed_out",
)
