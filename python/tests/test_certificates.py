"""Certificates. The checker's own tests are in Rust."""

import pickle

import pytest

import snugpack

SQUARES = [(side, side) for side in range(1, 17)]


def test_a_proof_has_a_certificate_if_it_is_asked_for():
    result = snugpack.pack(SQUARES, certificate=True)
    assert result.certificate.startswith(
        "snugpack certificate 1\nclaim least-area 1512 every-box\npacking 54 28 "
    )
    assert pickle.loads(pickle.dumps(result)).certificate == result.certificate
    assert snugpack.pack(SQUARES).certificate is None
    assert snugpack.pack(SQUARES, certificate=True, node_limit=10).certificate is None


def test_a_constraint_is_refused_by_name():
    with pytest.raises(ValueError, match="certificate .* a gap"):
        snugpack.pack(SQUARES, certificate=True, gap=1)
