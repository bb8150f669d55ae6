"""python fit.py FILE MODELS: fits each model of a JSON list, and prints each result on a line."""

import json
import sys

import pandas as pd

import multiway_lasso

frame = pd.read_csv(sys.argv[1], float_precision="round_trip")
for model in json.loads(sys.argv[2]):
    print(multiway_lasso.fit(frame, **model).json)
