import satxl


def test_the_margins_of_comtechs_manuals():
    modcods = ["LDPC BPSK 1/2", "QPSK 3/4", "8PSK 2/3", "16APSK 3/4", "32APSK 4/5", "64APSK 4/5"]
    assert list(satxl.cnc_margin(modcods)) == [0.3, 0.3, 0.5, 0.6, 1, 1]
