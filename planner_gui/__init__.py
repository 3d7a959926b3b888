"""The Shopfront application. Its command line is public; its modules are not."""

__version__ = "0.1.0"
