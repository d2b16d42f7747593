# A plain take, polished in text. Build it with: screencast build examples/pointing
version: 1
title: Ship in one step
style: true
clips:
  - card: Ship in one step
    subtitle: A tour of Harbour
    duration: 1.8
  - file: take.mp4
    from: 0.6
    to: 13
    transition: 0.5
    clicks: true
    keys: true
    zoom: ["280,60,720x405@3.6-6.9"]
    callouts:
      - { label: Start here, box: "1104,27,132x42@1.2-3.2", side: left }
      - { spotlight: "264,226,972x58@7.1-9.6" }
      - { label: On its way, on: Building, side: right, from: 7.3, to: 9.6 }
      - { outline: true, on: Passkeys, from: 9.8 }
      - { label: This label follows its word, on: Passkeys, side: right, from: 9.8 }
outputs:
  - { file: tour.mp4 }
  - { file: tour.webp, source: tour.mp4, width: 880, fps: 15 }
