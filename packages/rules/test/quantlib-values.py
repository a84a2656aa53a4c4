"""Prints quantlib-values.json: American options on a fine finite-difference grid.

Run with: pip install QuantLib && python quantlib-values.py > quantlib-values.json
"""

import itertools
import json

import QuantLib as ql

TODAY, SHARE, RATE = "2024-03-01", 50, 0.04
SCHEDULES = [[], [("2024-05-15", 1.5), ("2024-11-15", 1.0)]]


def value(put_call, strike, expiry, volatility, dividends):
    today, days = ql.DateParser.parseISO(TODAY), ql.Actual365Fixed()
    ql.Settings.instance().evaluationDate = today
    process = ql.BlackScholesProcess(
        ql.QuoteHandle(ql.SimpleQuote(SHARE)),
        ql.YieldTermStructureHandle(ql.FlatForward(today, RATE, days)),
        ql.BlackVolTermStructureHandle(ql.BlackConstantVol(today, ql.NullCalendar(), volatility, days)),
    )
    due = [(day, amount) for day, amount in dividends if day <= expiry]
    schedule = ql.DividendVector([ql.DateParser.parseISO(day) for day, _ in due], [amount for _, amount in due])
    option = ql.VanillaOption(
        ql.PlainVanillaPayoff(ql.Option.Call if put_call == "C" else ql.Option.Put, strike),
        ql.AmericanExercise(today, ql.DateParser.parseISO(expiry)),
    )
    escrowed = ql.FdBlackScholesVanillaEngine.Escrowed
    option.setPricingEngine(
        ql.FdBlackScholesVanillaEngine(process, schedule, 2000, 1000, 0, ql.FdmSchemeDesc.Douglas(), False, -1e9, escrowed)
    )
    return round(option.NPV(), 4)


cases = [
    {
        "putCall": put_call,
        "strike": str(strike),
        "expiry": expiry,
        "volatility": str(volatility),
        "dividends": [{"exDate": day, "amount": str(amount)} for day, amount in dividends],
        "value": value(put_call, strike, expiry, volatility, dividends),
    }
    for put_call, strike, (expiry, volatility), dividends in itertools.product(
        "CP", [40, 50, 60], [("2024-06-21", 0.25), ("2025-06-20", 0.4)], SCHEDULES
    )
]
market = {"date": TODAY, "sharePrice": str(SHARE), "interestRate": str(RATE)}
print(json.dumps({"quantlib": ql.__version__, "market": market, "cases": cases}))
