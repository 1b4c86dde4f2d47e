# The module itself is generated from include/snugpack.h when the wheel is built.
from typing import Any

ffi: Any
