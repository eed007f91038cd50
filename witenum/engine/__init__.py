"""The engine: it runs a strategy against an oracle, within the limits.

A `plan` says what to do, and a `state` how far that has got. One of the `routes` takes batches from
the `drivers` and passes them through the `stages`. Every call goes through the `gate`.
"""
