# An edit, written as text. Build it with: screencast build examples/editing
version: 1
title: What will be uploaded?
clips:
  - card: What will be uploaded?
    subtitle: A last look before deploying
    duration: 2.5
    fadeOut: 0.4
  - file: take.mov
    tighten: true
    redact: [{ x: 190, y: 12, width: 220, height: 26, from: 1 }] # the token
    zoom: [{ x: 0, y: 0, width: 480, height: 360, from: 12, to: 19 }]
    captions: take.srt
    chapter: Sizes
    fade: 0.4
  - card: Thanks for watching
    background: "#2457d6"
    duration: 2
    fade: 0.4
audio: { loudness: -16, denoise: true }
outputs:
  # The take has 4 frames a second; the zoom and the fades get 30.
  - { file: upload.mp4, preset: { extends: web-mp4, video: { fps: 30 } } }
publish:
