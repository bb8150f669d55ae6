"""python3 scikit.py FOLDER dense|sparse ALPHA"""

import json
import sys
import time
import warnings

import numpy as np
from scipy.sparse import csc_matrix
from sklearn.linear_model import Lasso

warnings.simplefilter("ignore")
folder, storage, alpha = sys.argv[1:]
y = np.fromfile(f"{folder}/y")
x = np.fromfile(f"{folder}/x").reshape((len(y), -1), order="F")
if storage == "sparse":
    x = csc_matrix(x)

# Up to sixty runs in three seconds. The first half warm up.
times: list[float] = []
while len(times) < 60 and sum(times) < 3000:
    started = time.perf_counter()
    coefficients = Lasso(alpha=float(alpha)).fit(x, y).coef_
    times.append(1000 * (time.perf_counter() - started))
timings = {"ms": np.median(times[len(times) // 2 :]), "firstMs": times[0]}
print(json.dumps({"coefficients": list(coefficients), **timings}))
