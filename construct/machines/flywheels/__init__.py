"""The turning moment diagram, and the flywheel that it needs."""
