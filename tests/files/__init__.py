import pytest

# Any warning fails a test. But a socket or event loop that an earlier test's kernel left behind may
# be collected at any moment, and is no fault of the reader.
STRICT = pytest.mark.filterwarnings("error", "ignore:unclosed (?!file):ResourceWarning")
