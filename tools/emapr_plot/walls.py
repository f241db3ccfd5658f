"""Chooses the views of a run's walls in 3D."""

from .camera import Camera, choose_camera
from .fields import Grid
from .surfaces import has_inner_body, is_box


def choose_cameras(walls: Grid) -> list[Camera]:
    """Two opposite views of the whole, as for a vessel; or none, if the walls are better cut open."""
    corners = walls.points[walls.cells[:, :3]]
    if is_box(corners) or has_inner_body(corners):
        return []
    camera = choose_camera(corners)
    return [camera, camera.opposite]
