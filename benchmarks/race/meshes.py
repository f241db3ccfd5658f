"""The ways in which a setting gives its mesh."""

from dataclasses import dataclass

COUNT, RATIO = r"[1-9]\d*", r"(?=[\d.]*[1-9])\d*\.?\d+"


@dataclass(frozen=True)
class MeshForm:
    """Numbers with colons between them. `constants` are their names in the case's Gmsh script, if it has one."""

    pattern: str
    description: str
    constants: tuple[str, ...] = ()


BOX = MeshForm(COUNT, "a whole number")
SIZES = MeshForm(r"[\d.]+(:[\d.]+){2,3}", "3 or 4 sizes", ("at_cylinder", "at_inlet", "at_outlet", "in_wake"))
BLOCKS = MeshForm(
    rf"{COUNT}(:{COUNT}){{4}}(:{RATIO}){{0,3}}",
    "5 whole numbers and up to 3 ratios",
    ("side", "rings", "ahead", "behind", "layers", "ring_ratio", "layer_ratio", "wake_ratio"),
)
