"""The settlement filter's elasto-plastic class in NumPy, step for step, with the default settings.

The equations are explained in core/Settlement and core/Statistics/Filtering.
"""

import numpy as np
from numpy.polynomial import chebyshev, legendre

CONFINING, LEAST, GREATEST, M, KAPPA, LAMBDA, VOIDS = 30, 45, 230, 1.9, 0.007, 0.188, 0.75
CRITICAL, PER_LOG = np.exp((1.83 - VOIDS) / LAMBDA), LAMBDA / (1 + VOIDS)
NODES, WEIGHTS = (np.array(legendre.leggauss(24)) + [[1], [0]]) / 2

# Measurement, process and rate noise, alpha and minus beta.
MEDIANS, DEVIATIONS = np.array([[5e-4, 3e-5, 0.02, 30, 0.6], [1.5, 3, 2.5, 2, 0.6]])[..., None]
NOISE, PROCESS, RATE, ALPHA, MINUS_BETA, LEVEL, VARIANCE, HARDENING = range(8)


def strains(n, softness):
    critical, elastic = CRITICAL / softness[:, None], GREATEST - (GREATEST - LEAST) / np.log(n + 10)
    q = elastic + NODES * (GREATEST - elastic)
    p = CONFINING + q / 3
    star, r = q / critical, (q / p / M) ** 2 * p / critical
    dilatancy = 9 * (M - star) / (9 + 3 * M - 2 * star * M)
    phi = (1 - star / M) * (q - elastic) / (GREATEST - LEAST)
    scale = 2 * KAPPA * (1 - (CONFINING + LEAST / 3) / CRITICAL) / (M * M * (1 + VOIDS))
    step = scale * phi * (p / critical) / (2 * (1 - r) / (1 - r * p / critical) - 1) / dilatancy * q / p
    step *= CONFINING / p**2 * WEIGHTS * (GREATEST - elastic)
    return (dilatancy * step).sum(1), step.sum(1)


def stride(n, cycles, width):
    hardening = chebyshev.chebinterpolate(lambda t: strains(n, (1 + t) / 2)[0] / ((1 + t) / 2 * PER_LOG), 11)
    ratio = chebyshev.chebinterpolate(lambda t: np.divide(*strains(n, (1 + t) / 2)[::-1]), 3)
    return np.log(n), cycles, width, hardening, ratio


def strides(start, end):
    while start < min(end, 6):
        n = np.floor(start) + 1
        stop = min(end, min(1, start + 0.25) if n == 1 else n)
        yield stride(n, stop - start, 0)
        start = stop
    span = np.log((end + 0.5) / (start + 0.5))
    count = int(np.ceil(span / 0.5))
    for index in range(count):
        n = (start + 0.5) * np.exp((index + 0.5) * span / count)
        yield stride(n, n * span / count, span / count)


def legs(start, end):
    span = np.log((1 + end) / (1 + start))
    ages = np.geomspace(1 + start, 1 + end, int(np.ceil(span / 0.75)) + 1) - 1
    return [(list(strides(a, b)), span / (len(ages) - 1), a, b) for a, b in zip(ages, ages[1:])]


def advance(state, leg):
    c, growth = 1 + state[HARDENING], 0
    for log_cycle, cycles, width, hardening, ratio in leg[0]:
        load = state[ALPHA] * cycles * np.exp(-state[MINUS_BETA] * log_cycle)
        load *= 1 + ((1 - state[MINUS_BETA]) * width) ** 2 / 24
        k1 = load * chebyshev.chebval(2 / c - 1, hardening)
        k2 = load * chebyshev.chebval(2 / (c + k1 / 2) - 1, hardening)
        k3 = load * chebyshev.chebval(2 / (c + 2 * k2 - np.minimum(k1, 2 * k2)) - 1, hardening)
        after = c + (k1 + 4 * k2 + k3) / 6
        growth = growth + PER_LOG * np.log(after / c) * (chebyshev.chebval(2 / np.sqrt(c * after) - 1, ratio) + 1 / 3)
        c = after
    state[HARDENING] = c - 1
    return growth, state[PROCESS] ** 2 * leg[1] + (state[RATE] * growth) ** 2 / leg[1]


def take_in(state, approach, value):
    for leg in approach:
        growth, variance = advance(state, leg)
        state[LEVEL] += growth
        state[VARIANCE] += variance
    noise, variance = state[NOISE] ** 2, state[VARIANCE]
    precision, miss = 1 / (variance + noise), value - state[LEVEL]
    squared = miss * miss * precision
    surprising = 0.02 * 5 / np.pi / (25 + squared)
    density = 0.98 / np.sqrt(2 * np.pi) * np.exp(-np.minimum(squared / 2, 600)) + surprising
    surprise = surprising / density
    jump, gain = 0.1 * surprise, variance * precision
    usual = (1 - surprise) * gain
    state[LEVEL] += (usual + jump) * miss
    spread = np.maximum(usual * gain + jump - (usual + jump) ** 2, 0)
    state[VARIANCE] = (usual + jump) * noise + (surprise - jump) * variance + spread * miss * miss
    return np.log(density * np.sqrt(precision))


def replay(parameters, approaches, values):
    """The state after these measurements, with the log likelihood of the earlier ones and of the last."""
    state = np.zeros((8, parameters.shape[1]))
    state[:5] = MEDIANS * np.exp(DEVIATIONS * parameters)
    state[NOISE] = np.hypot(state[NOISE], 5e-6)
    for leg in approaches[0]:
        advance(state, leg)
    state[LEVEL], state[VARIANCE] = values[0], state[NOISE] ** 2
    logs = np.zeros((2, parameters.shape[1]))
    for approach, value in zip(approaches[1:], values[1:]):
        logs[0] += logs[1]
        logs[1] = take_in(state, approach, value)
    return state, logs


def weigh(logs):
    weights = np.exp(logs - logs.max())
    return weights / weights.sum(), logs.max() + np.log(weights.sum()), weights.sum() ** 2 / (weights @ weights)


def resample(log_weights, random):
    count = len(log_weights)
    return np.minimum(np.searchsorted(np.cumsum(weigh(log_weights)[0]), (np.arange(count) + random.random()) / count), count - 1)


def rejuvenate(cloud, approaches, values, taken, length, random):
    parameters, _, logs = cloud
    mean, root, moves = parameters.mean(1, keepdims=True), np.linalg.cholesky(np.cov(parameters, bias=True)), 0
    for _ in range(8):
        before = np.linalg.inv(root) @ (parameters - mean)
        white = np.sqrt(1 - length**2) * before + length * random.standard_normal(before.shape)
        proposed = mean + root @ white
        proposal = (proposed, *replay(proposed, approaches, values))
        gain = (parameters**2 - proposed**2 + white**2 - before**2).sum(0) / 2 + [1, taken] @ (proposal[2] - logs)
        accept = np.log(random.random(len(gain))) < gain
        for now, new in zip(cloud, proposal):
            np.copyto(now, new, where=accept)
        moves, length = moves + accept.mean(), np.clip(length * np.exp(2 * (accept.mean() - 0.3)), 0.02, 1)
        if moves >= 1.2:
            break
    return length


def forecast(state, age, limit, horizon, random):
    ages = age + np.append(0, np.geomspace(min(horizon, age + horizon / 100) / 300, horizon, 60))
    level = state[LEVEL] + np.sqrt(state[VARIANCE]) * random.standard_normal(state.shape[1])
    end = np.where(level >= limit, age, np.inf)
    for leg in (leg for a, b in zip(ages, ages[1:]) for leg in legs(a, b)):
        growth, variance = advance(state, leg)
        after = level + growth + np.sqrt(variance) * random.standard_normal(len(level))
        end = np.where((after >= limit) & np.isinf(end), leg[2] + (limit - level) / (after - level) * (leg[3] - leg[2]), end)
        level = after
        if np.isfinite(end).all():
            break
    return end - age


def filter_and_forecast(ages, values, count, limit, horizon):
    random = np.random.Generator(np.random.SFC64(3))
    approaches = [legs(a, b) for a, b in zip([0, *ages], ages)]
    parameters = random.standard_normal((5, count))
    cloud = (parameters, *replay(parameters, approaches[:1], values[:1]))
    log_weights, evidence, length = np.full(count, -np.log(count)), 0, 0.8
    for at in range(1, len(values)):
        cloud[2][0] += cloud[2][1]
        cloud[2][1] = take_in(cloud[1], approaches[at], values[at])
        taken = 0
        for fraction in range(1, 26):
            step = rest = 1 - taken
            while fraction < 25 and weigh(log_weights + step * cloud[2][1])[2] < count / 3:
                step /= 2
            _, total, effective = weigh(log_weights + step * cloud[2][1])
            log_weights, evidence = log_weights + step * cloud[2][1] - total, evidence + total
            taken = 1 if step == rest else taken + step
            if taken < 1 or effective < count / 2:
                chosen = resample(log_weights, random)
                cloud, log_weights = [each.take(chosen, axis=1) for each in cloud], np.full(count, -np.log(count))
                length = rejuvenate(cloud, approaches[: at + 1], values[: at + 1], taken, length, random)
            if taken == 1:
                break
    return evidence, forecast(cloud[1].take(resample(log_weights, random), axis=1), ages[-1], limit, horizon, random)
