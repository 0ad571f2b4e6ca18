import pytest

pytest.register_assert_rewrite("program")


@pytest.fixture
def write(tmp_path):
    """Writes a file into the test's own folder and returns its path."""

    def write_file(content, name="case.toml"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write_file
