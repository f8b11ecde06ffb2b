"""A message that the phone did not send fails no step if the core had lost the phone."""

import dataclasses

import pytest

from core_calls import Scene

RADIO_LOST = (0, 21)


@pytest.mark.parametrize("who, verdict", [("phone", "inconclusive"), ("neighbour", "fail")])
def test_a_phone_out_of_reach_is_not_failed_for_its_silence(sipverdict, tmp_path, who, verdict):
    scene = Scene(in_tunnel=True)
    scene.sip = scene.sip[:2] + [dataclasses.replace(scene.sip[2], time_us=scene.at(0.4 + seconds))
                                 for seconds in (0, 2, 6, 14, 30, 62, 126)]
    for phone in (scene.phone, scene.neighbour):
        scene.add(scene.connect(scene.at(-5), phone))
    scene.add(scene.ask_for_release(scene.at(3), getattr(scene, who), RADIO_LOST))
    result = sipverdict.check(scene.write(tmp_path / "silent.pcap")).results[0]
    assert result["verdict"] == verdict
    assert (result["outcome"]["cause"] == "radio link lost") == (who == "phone")
