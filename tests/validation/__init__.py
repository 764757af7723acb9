"""A package, so that the name `conftest` stays with the harness in tests/cli."""
