"""The local page: a thin layer over the library, with no geometry of its own."""
