"""A small suite with shared state. `test_total` passes alone, and after any one other test."""

SETTINGS = {"coupon": False, "rounding": "exact", "currency": "EUR"}


def total(price):
    if SETTINGS["coupon"]:
        price -= 0.004
    return int(price * 100) / 100 if SETTINGS["rounding"] == "down" else round(price, 2)


def test_coupon():
    SETTINGS["coupon"] = True
    assert total(1.004) <= 1


def test_currency():
    SETTINGS["currency"] = "USD"
    assert total(0) == 0


def test_never_overcharges():
    assert total(3) <= 3


def test_rounding_down():
    SETTINGS["rounding"] = "down"
    assert total(1.009) == 1


def test_starts_afresh():
    SETTINGS["coupon"] = False
    assert total(2) == 2


def test_total():
    assert total(10) == 10
