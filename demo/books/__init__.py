"""The funds' books: one fund for each preset."""

from demo.books import open_funds, pension, real_estate
from demo.books.base import Shelf, number_operations


def add_funds(shelf: Shelf) -> None:
    open_funds.add_bond_fund(shelf)
    open_funds.add_mixed_fund(shelf)
    open_funds.add_fund_of_funds(shelf)
    open_funds.add_reserve_fund(shelf)
    real_estate.add_rental_fund(shelf)
    pension.add_pension_fund(shelf)
    number_operations(shelf.tables.rows["operations"])
