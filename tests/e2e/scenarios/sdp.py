"""Offers and answers of the two sides of a dialog, each with its own version."""

import copy

EVS = {96: "EVS/16000/1 br=5.9-24.4;bw=nb-swb;max-red=220"}
EVS_OF_A_TESTER = {96: "EVS/16000/1 br=13.2;bw=swb;max-red=220",
                   102: "EVS/16000/1 br=5.9-13.2;bw=nb-swb;max-red=220"}
AMR_WB = {97: "AMR-WB/16000/1 mode-change-capability=2;max-red=220",
          98: "telephone-event/16000 0-15"}
AMR = {99: "AMR/8000/1 mode-change-capability=2;max-red=220", 100: "telephone-event/8000 0-15"}
H265 = {104: "H265/90000 profile-id=1;level-id=93"}
H264 = {106: "H264/90000 profile-level-id=42e01f;packetization-mode=0"}
FEEDBACK = ["trr-int 5000", "nack", "nack pli", "ccm fir", "ccm tmmbr"]
OPPOSITE = {"sendonly": "recvonly", "recvonly": "sendonly"}


def codec_lines(codecs):
    for number, text in codecs.items():
        encoding, _, parameters = text.partition(" ")
        yield from (f"a=rtpmap:{number} {encoding}", f"a=fmtp:{number} {parameters}")


def qos_lines(qos, first):
    """`qos` is the sender's view of the resources: "none none", or "sendrecv none confirm"."""
    if qos:
        local, remote, *confirm = qos.split()
        yield from (f"a=curr:qos local {local}", f"a=curr:qos remote {remote}",
                    "a=des:qos mandatory local sendrecv",
                    f"a=des:qos {'optional' if first else 'mandatory'} remote sendrecv")
        yield from ["a=conf:qos remote sendrecv"] * len(confirm)


class Media:
    """`video` is None without such a stream, and False once it is removed."""

    def __init__(self, phone):
        self.phone = phone
        self.versions, self.last = [1111111110, 1000], [None, None]
        self.audio, self.video, self.direction = None, None, "sendrecv"

    def fork(self):
        fork = copy.deepcopy(self, {id(self.phone): self.phone})
        fork.versions[True], fork.last[True] = self.after_first_offer
        return fork

    def offer(self, of_ue, qos=None, direction="sendrecv", audio=None, video=None, video_qos=None):
        """The first offer lists all codecs, and later ones the one that was agreed."""
        first = self.audio is None
        evs = {} if self.phone.access == "LTE" else EVS if of_ue else EVS_OF_A_TESTER
        self.audio = audio or self.audio or {**evs, **AMR_WB, **AMR}
        adds_video = video and not self.video
        self.video = self.video if video is None else video
        self.direction = direction
        text = self.text(of_ue, direction, (qos, first), (video_qos or qos, adds_video),
                         {**H265, **H264} if adds_video else H265)
        if first:
            self.after_first_offer = self.versions[True], self.last[True]
        return text

    def answer(self, of_ue, qos=None, direction=None, audio=None, video_qos=None):
        self.audio = audio or dict([next(iter(self.audio.items()))])
        direction = direction or OPPOSITE.get(self.direction, self.direction)
        return self.text(of_ue, direction, (qos, False), (video_qos or qos, False), H265)

    def text(self, of_ue, direction, qos, video_qos, video_codecs):
        address = (self.phone.ue if of_ue else self.phone.network).address
        port = 50010 if of_ue else 30010
        lines = ["s=-", f"c=IN IP4 {address}", f"b=AS:{605 if self.video else 65}", "t=0 0",
                 f"m=audio {port} RTP/AVP {' '.join(map(str, self.audio))}",
                 "b=AS:65", "b=RS:0", "b=RR:2000", *codec_lines(self.audio),
                 "a=ptime:20", "a=maxptime:240", f"a={direction}", *qos_lines(*qos)]
        if self.video:
            lines += [f"m=video {port + 10} RTP/AVPF {' '.join(map(str, video_codecs))}",
                      "b=AS:540", "b=RS:0", "b=RR:5000", *codec_lines(video_codecs),
                      *(f"a=rtcp-fb:* {kind}" for kind in FEEDBACK), f"a={direction}",
                      *qos_lines(*video_qos)]
        elif self.video is not None:
            lines += ["m=video 0 RTP/AVPF 104"]
        self.versions[of_ue] += lines != self.last[of_ue]
        self.last[of_ue] = lines
        origin = f"o=- {1000 if of_ue else 1111111111} {self.versions[of_ue]} IN IP4 {address}"
        return "\r\n".join(["v=0", origin, *lines, ""])
