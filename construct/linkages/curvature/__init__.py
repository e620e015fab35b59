"""Path curvature: the inflection circle, and the centre of curvature of a coupler point."""
