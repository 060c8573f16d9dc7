"""Carriers through a memoryless amplifier, simulated. Run it to print the tables of `link/transponder`."""

import numpy as np

# Points in each ring, its radius and its first angle. EN 302 307-1, at code rates 3/4 and 4/5.
RINGS = {
    "QPSK": [(4, 1, np.pi / 4)],
    "8PSK": [(8, 1, 0)],
    "16APSK": [(4, 1, np.pi / 4), (12, 2.85, np.pi / 12)],
    "32APSK": [(4, 1, np.pi / 4), (12, 2.72, np.pi / 12), (16, 4.87, 0)],
}
# Each is the gain at an input power. All saturate at 1.
AMPLIFIERS = {
    "TWTA": lambda power: 2 / (1 + power) * np.exp(1j * 4.0033 * power / (1.1517 + 9.1040 * power)),
    "Linearised TWTA": lambda power: 1 / np.sqrt(np.maximum(power, 1)),
    "SSPA": lambda power: (1 + power**2) ** -0.25,
}
_SPACING = 1.2


def measured(amplifier, modulation, carriers, rolloff, drives_db, symbols=4000, seed=1):
    """Output back-off, of the wanted carriers together, and C/IM of a middle one, at each input back-off."""
    random = np.random.default_rng(seed)
    points = np.concatenate(
        [r * np.exp(1j * (at + 2 * np.pi * np.arange(n) / n)) for n, r, at in RINGS[modulation]]
    )
    size = symbols * 8 * int(np.ceil(_SPACING * carriers / 2 + 0.5))
    bins = np.arange(-symbols, symbols)
    into_skirt = np.clip((abs(bins) / symbols - (1 - rolloff) / 2) / rolloff, 0, 1)
    shape = np.cos(np.pi / 2 * into_skirt)  # root raised cosine
    spectrum = np.zeros(size, complex)
    centres = [round((place - carriers // 2) * _SPACING * symbols) for place in range(carriers)]
    sent = {centre: np.fft.fft(random.choice(points, symbols)) for centre in centres}
    for centre, of_symbols in sent.items():
        delay = np.exp(2j * np.pi * random.random() * bins / symbols) if centre else 1
        spectrum[bins + centre] += shape * of_symbols[bins] * delay
    signal = np.fft.ifft(spectrum)
    signal /= np.sqrt(np.mean(abs(signal) ** 2))
    obo_db, cim_db = [], []
    for drive_db in drives_db:
        driven = signal * 10 ** (-drive_db / 20)
        output = driven * AMPLIFIERS[amplifier](abs(driven) ** 2)
        obo_db.append(-10 * np.log10(abs(np.vdot(signal, output) / size) ** 2))
        received = (np.fft.fft(output)[bins] * shape).reshape(2, symbols).sum(axis=0)
        wanted = sent[0] * np.vdot(sent[0], received) / np.vdot(sent[0], sent[0])
        cim_db.append(10 * np.log10(np.sum(abs(wanted) ** 2) / np.sum(abs(received - wanted) ** 2)))
    return np.array(obo_db), np.array(cim_db)


def cim_at(amplifier, modulation, carriers, backoffs_db, **options):
    """An output that the amplifier cannot give takes the C/IM at which it gives most."""
    obo_db, cim_db = measured(amplifier, modulation, carriers, 0.2, np.arange(-14, 20, 0.5), **options)
    most = np.argmin(obo_db)
    return np.interp(backoffs_db, obo_db[most:], cim_db[most:])


if __name__ == "__main__":
    from satxl.link.transponder import amplifiers, saturation

    for name in AMPLIFIERS:
        for modulation, count in (("16APSK", 1), ("32APSK", 1), *(("QPSK", n) for n in (2, 4, 8, 40))):
            row = np.minimum(cim_at(name, modulation, count, amplifiers.BACKOFFS_DB), 50)
            print(name, modulation, count, tuple(row.round(1).tolist()))
    for modulation in RINGS:
        for row in measured("TWTA", modulation, 1, 0.3, saturation.DRIVES_DB, symbols=100_000):
            print(modulation, tuple(row.round(2).tolist()))
