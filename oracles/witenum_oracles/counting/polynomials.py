"""Polynomials whose coefficient j counts sets of j elements, each held in one integer.

A coefficient has a fixed number of bits (Kronecker's substitution), so `+` adds two polynomials,
and one multiplication gives their product.
"""

from collections.abc import Iterable
from itertools import accumulate
from typing import TypeAlias

Polynomial: TypeAlias = int


class Polynomials:
    """Those that count subsets of so many elements, cut off above `degree`.

    With `most`, a coefficient has room only for that. A larger one spoils its polynomial.
    """

    def __init__(self, elements: int, degree: int, most: int | None = None) -> None:
        self.degree = degree
        self.most = sum(_binomials(elements, degree))
        self.most = self.most if most is None else min(most, self.most)
        self._bytes = self.most.bit_length() // 8 + 1
        self._width = 8 * self._bytes
        self.bits = self._width * (degree + 1)
        self._work = 0

    def subsets(self, chosen: int, optional: int) -> Polynomial:
        """For the sets of `chosen` given elements and any of `optional` others."""
        if chosen > self.degree:
            return 0
        ways = (min(each, self.most) for each in _binomials(optional, self.degree - chosen))
        packed = (
            b"".join(each.to_bytes(self._bytes, "little") for each in ways) if optional else b"\1"
        )
        return int.from_bytes(packed, "little") << chosen * self._width

    def product(self, one: Polynomial, other: Polynomial) -> Polynomial:
        if not (one and other):
            return 0
        # Low coefficients are often 0, and then the high ones would be cut off anyway.
        one_zeros, other_zeros = ((each & -each).bit_length() - 1 for each in (one, other))
        if (room := self.bits - one_zeros - other_zeros) <= 0:
            return 0
        one, other = _cut(one >> one_zeros, room), _cut(other >> other_zeros, room)
        self._work += 1 + (one.bit_length() * other.bit_length() >> 20) + (self.bits - room >> 13)
        return _cut(one * other, room) << one_zeros + other_zeros

    def coefficients(self, polynomial: Polynomial) -> list[int]:
        """As far as the highest that isn't 0."""
        packed = polynomial.to_bytes((polynomial.bit_length() + 7) // 8, "little")
        starts = range(0, len(packed), self._bytes)
        return [int.from_bytes(packed[start : start + self._bytes], "little") for start in starts]

    def grown(self, polynomial: Polynomial) -> Polynomial:
        """For the same sets with one more element."""
        return _cut(polynomial << self._width, self.bits)

    def coefficient(self, polynomial: Polynomial, size: int) -> int:
        return _cut(polynomial >> size * self._width, self._width)

    def total(self, polynomial: Polynomial, smallest: int) -> int:
        """The number of its sets that have at least this size."""
        return sum(self.coefficients(polynomial)[smallest:])

    def tails(self, factors: list[Polynomial]) -> list[Polynomial]:
        """Item i is the product of the factors from i on. The last is the empty product."""
        return list(accumulate(reversed(factors), self.product, initial=1))[::-1]

    def take_work(self) -> int:
        work, self._work = self._work, 0
        return work


class Numbers(Polynomials):
    """Their values at 1, which count the sets of all sizes together."""

    def __init__(self, elements: int) -> None:
        super().__init__(0, elements)

    def subsets(self, chosen: int, optional: int) -> Polynomial:
        return 1 << optional

    def product(self, one: Polynomial, other: Polynomial) -> Polynomial:
        return one * other

    def coefficients(self, polynomial: Polynomial) -> list[int]:
        return [polynomial]

    def grown(self, polynomial: Polynomial) -> Polynomial:
        return polynomial

    def coefficient(self, polynomial: Polynomial, size: int) -> int:
        return polynomial

    def total(self, polynomial: Polynomial, smallest: int) -> int:
        return polynomial


def _cut(number: int, bits: int) -> int:
    return number if number.bit_length() <= bits else number & (1 << bits) - 1


def _binomials(elements: int, most: int) -> Iterable[int]:
    sizes = range(min(elements, most))
    return accumulate(sizes, lambda ways, size: ways * (elements - size) // (size + 1), initial=1)
