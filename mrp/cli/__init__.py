"""Thin commands over the public API. The only package that prints or exits."""
