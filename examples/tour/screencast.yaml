# A tour that nobody recorded: a card, a terminal and a browser. Build it with: screencast build examples/tour
version: 1
title: A tour of Lantern
strict: true
style: { background: ["#4338ca", "#0ea5e9"], padding: 48, accent: "#f97316" }
clips:
  - card: A tour of Lantern
    subtitle: Every project, in one place
    duration: 2.5
  - terminal: projects.tape
    transition: 0.5
    chapter: In the terminal
  - browser: http://127.0.0.1:47613
    start: node app/server.js
    depends: ["app/**"]
    size: 1280x720
    scale: 1
    transition: 0.5
    clicks: true
    keys: true
    redact: [{ css: "#api-key" }]
    setup:
      - type: { into: Email, text: noor@lantern.test }
      - type: { into: Password, text: demo } # for a real one, write env: NAME in place of text
      - click: Sign in
      - expect: 8 in progress
    steps:
      - click: New project
        label: Start here
        chapter: Creating a project
      - type: { into: Name, text: Spring launch }
        zoom: 1.5
      - select: { from: Team, option: Design }
        zoom: 1.5
      - click: Create
      - expect: Project created
      - hover: { css: .fresh }
        outline: true
        label: Ready for its first task
      - press: Ctrl+K
        chapter: Finding things
      - type: design
      - expect: 3 of 9 match
      - press: Escape
      - scroll: Members
        chapter: Your team
      - hover: { css: "#api" }
        spotlight: true
        label: The key is hidden in every frame
      - wait: 1
outputs:
  - { file: tour.mp4 }
publish:
