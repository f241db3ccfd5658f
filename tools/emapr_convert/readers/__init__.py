"""One module for each format. Its `read(mesh, path)` fills an empty `Mesh`, or raises `RefusalError`."""
