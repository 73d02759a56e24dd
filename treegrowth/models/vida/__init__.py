"""Vida: the crown-level forest model of Hammond (2011), In the Garden of Vida, Cornell."""

from treegrowth.core.protocol import ModelSpec

SPEC = ModelSpec(
    scene="scene:VidaScene",
    model="model:VidaModel",
    fleshing_out="common.crowns:with_domes",
    reader="loading",
    recognises_species="files:is_species",
)
