"""A setting of a code, and what came of running it."""

from dataclasses import dataclass

# The seconds after which a run is stopped.
TIME_LIMIT = 180.0


@dataclass(frozen=True)
class Setting:
    """`mesh` has the problem's form, `steps` is 0 if that is steady, and `options` are KEY=VALUE."""

    order: int
    mesh: str
    steps: int
    options: tuple[str, ...] = ()

    def __str__(self) -> str:
        steps = [f"{self.steps} steps"] if self.steps else []
        return ", ".join([f"order {self.order}", f"mesh {self.mesh}", *steps, *self.options])


@dataclass(frozen=True)
class Run:
    """`status` is done, failed (which includes unstable) or timeout. Only a run that is done has seconds and error."""

    setting: Setting
    status: str
    seconds: float | None = None
    error: float | None = None
    note: str = ""

    def meets(self, goal: float) -> bool:
        return self.error is not None and self.error <= goal

    def __str__(self) -> str:
        result = f"{self.seconds:.3f} s, error {self.error:.3g}" if self.status == "done" else self.status
        return f"{self.setting}: {result}" + (f" ({self.note})" if self.note else "")
