"""Run against the installed wheel. Expected values come from NumPy's least squares."""

import datetime
import decimal
import os
import pickle
import unittest
from unittest import mock

import numpy as np
import pandas as pd

import multiway_lasso as ml

ROWS = 600
random = np.random.default_rng(1)
GROUP = np.arange(ROWS) % 30
FRAME = pd.DataFrame({"x": random.normal(size=ROWS), "d": random.normal(size=ROWS)}, index=GROUP)
FRAME["y"] = FRAME.x - FRAME.d + random.normal(size=ROWS)


def least_squares(frame, **options):
    return ml.fit(frame, **{"y": "y", "d": "d", "penalty": "none", **options})


def slopes(y, *columns):
    return np.linalg.lstsq(np.column_stack([*columns, np.ones(len(y))]), y, rcond=None)[0][:-1]


def with_gap(values, dtype):
    return pd.array([None, *values[1:]], dtype=dtype)


class Columns(unittest.TestCase):
    def test_numbers_of_every_type(self):
        whole = [int(value) for value in GROUP]
        columns = {
            "Int8": with_gap(whole, "Int8"),
            "float32": with_gap(list(FRAME.x), "float32"),
            "Float64": with_gap(list(FRAME.x), "Float64"),
            "boolean": with_gap([value > 9 for value in whole], "boolean"),
            "objects": np.array([pd.NA, *whole[1:]], dtype=object),
            "decimals": np.array([None, *(decimal.Decimal(value) / 4 for value in whole[1:])]),
        }
        result = least_squares(FRAME.assign(**columns), d=["float32", "boolean", "Int8"])
        expected = slopes(FRAME.y[1:], *(np.array(columns[name][1:], dtype=float) for name in result.params.index))
        np.testing.assert_allclose(result.params, expected, rtol=1e-10)
        for name in ["Float64", "objects", "decimals"]:
            result = least_squares(FRAME.assign(**columns), d=name)
            self.assertEqual(result.nobs, ROWS - 1)
            np.testing.assert_allclose(result.params, slopes(FRAME.y[1:], np.array(columns[name][1:], dtype=float)))

    def test_ids_of_every_type_stay_apart(self):
        whole = [int(value) for value in GROUP]
        start = pd.Timestamp("2020-01-01", tz="Europe/Paris")
        ids = {
            "long": with_gap([2**62 + value for value in whole], "Int64"),
            "text": with_gap([f"Köln\n{value}, 東京" for value in whole], "string"),
            "mixed": np.array([None, *(value if value % 2 else f"n{value}" for value in whole[1:])], dtype=object),
            "days": np.array([None, *(datetime.date(2020, 1, 1 + value) for value in whole[1:])]),
            "times": pd.array([pd.NaT, *(start + pd.Timedelta(microseconds=value) for value in whole[1:])]),
            "months": with_gap([pd.Period("2020-01", "M") + value for value in whole], "period[M]"),
            "categories": pd.Categorical([None, *whole[1:]]),
        }
        expected = least_squares(FRAME.assign(id=GROUP)[1:], cluster="id")
        for name, column in ids.items():
            with self.subTest(name):
                result = least_squares(FRAME.assign(id=column), cluster="id")
                self.assertEqual(result.result["clusters"], {"id": 30})
                np.testing.assert_allclose(result.bse, expected.bse, rtol=1e-12)

    def test_categories_are_a_factor_whose_base_is_the_first(self):
        grade = pd.Categorical(np.array([5, 10, 20])[GROUP % 3], categories=[99, 20, 5, 10])
        result = least_squares(FRAME.assign(grade=grade), d="grade")
        self.assertEqual(list(result.params.index), ["grade=5", "grade=10"])
        np.testing.assert_allclose(result.params, slopes(FRAME.y, grade == 5, grade == 10))

    def test_a_bad_column_stops_only_a_model_that_uses_it(self):
        frame = pd.concat([FRAME.assign(lists=[[1]] * ROWS, wait=pd.to_timedelta(GROUP, unit="D")), FRAME.x], axis=1)
        self.assertEqual(least_squares(frame, controls=". - x - lists - wait").nobs, ROWS)
        for name, code in [("lists", "unsupported-column"), ("wait", "unsupported-column"), ("x", "duplicate-column")]:
            with self.assertRaises(ml.DataError) as caught:
                least_squares(frame, controls=name)
            self.assertEqual(caught.exception.code, code)


class Calls(unittest.TestCase):
    def test_the_result_agrees_with_itself_and_survives_pickle(self):
        frame = FRAME.rename(columns={"x": "<b>; $(x)"})
        result = pickle.loads(pickle.dumps(least_squares(frame, d=frame.columns[:2], level=np.float64(0.9))))
        np.testing.assert_allclose(result.params, slopes(FRAME.y, FRAME.x, FRAME.d))
        np.testing.assert_allclose(np.diag(result.cov_params()), result.bse**2)
        np.testing.assert_array_equal(result.conf_int(0.1), result.tidy()[["conf.low", "conf.high"]])
        self.assertIn("90% interval", str(result.summary()))
        self.assertIn("&lt;b&gt;", result._repr_html_())
        self.assertRaisesRegex(ml.UsageError, "level=0.95", result.conf_int, 0.05)

    def test_several_outcomes_and_their_rows(self):
        used = FRAME.x > -1
        result = least_squares(FRAME, y=["y", "x"], subset="x > -1", save=True)
        self.assertEqual(list(result.params.index), ["y: d", "x: d"])
        line = np.polyfit(FRAME.d[used], FRAME.y[used], 1)
        np.testing.assert_allclose(result.resid["y"], np.where(used, FRAME.y - np.polyval(line, FRAME.d), np.nan))
        np.testing.assert_allclose((result.fittedvalues + result.resid)[used], FRAME[["y", "x"]][used])
        self.assertRaisesRegex(ml.UsageError, "save=True", lambda: least_squares(FRAME).resid)

    def test_errors_and_warnings(self):
        self.assertRaisesRegex(ml.UsageError, '"cross_fit"', least_squares, FRAME, crosfit=2)
        self.assertRaisesRegex(ml.UsageError, "finite", least_squares, FRAME, level=float("nan"))
        self.assertRaisesRegex(ml.UsageError, "DataFrame", least_squares, FRAME.to_numpy())
        with self.assertWarns(ml.MultiwayLassoWarning):
            least_squares(FRAME.assign(id=GROUP % 3), cluster="id")
        self.assertEqual(pickle.loads(pickle.dumps(ml.DataError("message", "code"))).code, "code")

    def test_no_node(self):
        with mock.patch.dict(os.environ, PATH="", MULTIWAY_LASSO_NODE=""):
            self.assertRaisesRegex(ml.NodeError, "Install Node 20", least_squares, FRAME)
