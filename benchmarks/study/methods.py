"""The methods that the paper compares."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Method:
    name: str
    label: str
    formulation: str
    element: str = "bubble"
    alpha: float | None = None
    stabilization: float = 0

    @property
    def settings(self) -> tuple[str, ...]:
        alpha = [] if self.alpha is None else [f"discretization/alpha={self.alpha:g}"]
        damping = [f"discretization/stabilization={self.stabilization:g}"] if self.stabilization else []
        form = [f"discretization/formulation={self.formulation}", f"discretization/element={self.element}"]
        return (*form, *alpha, *damping)


EMAPR = {alpha: Method(f"emapr-alpha{alpha}", f"EMAPR, α = {alpha}", "emapr", alpha=alpha) for alpha in (0, 1)}
# Not in the paper.
STABILIZED = Method("emapr-stabilized", "EMAPR, stabilized", "emapr", alpha=1, stabilization=1)
CLASSICAL = Method("classical", "classical", "convective")
RECONSTRUCTED = Method("reconstructed", "reconstructed convective", "reconstructed convective")
EMAC = Method("emac", "EMAC", "emac")
SKEW = Method("skew", "SKEW", "skew")
# By order.
DIVERGENCE_FREE = {
    1: Method("guzman-neilan", "Guzmán–Neilan", "convective", "guzman-neilan"),
    2: Method("scott-vogelius", "Scott–Vogelius", "convective", "scott-vogelius"),
}
