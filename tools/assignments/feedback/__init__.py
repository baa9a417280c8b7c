"""A page for each student, with their own work, their marks, hints and the lecturer's comments."""

from ._pages import remove_pages, write_pages

__all__ = ["remove_pages", "write_pages"]
