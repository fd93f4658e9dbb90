"""The checks that every backend has to pass, for `mrp backends --check` and for pytest."""

from mrp.backends.conformance.kit import Finding, assert_conforms, check_backend

__all__ = ["Finding", "assert_conforms", "check_backend"]
