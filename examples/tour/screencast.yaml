# A tour that nobody recorded: a card, a terminal and a browser, with a voice. Build it with: screencast build examples/tour
# The first build downloads the voice, which is 64 MB.
version: 1
title: A tour of Lantern
strict: true
style: { background: ["#4338ca", "#0ea5e9"], padding: 48, accent: "#f97316" }
voice: en_US-john-medium
pronounce: { Ctrl+K: control K }
clips:
  - card: A tour of Lantern
    subtitle: Every project, in one place
    duration: 2.5
    say: Lantern keeps every project in one place.
  - terminal: projects.tape
    transition: 0.5
    chapter: In the terminal
    say:
      - { at: 0.5, text: It works in the terminal too. }
      - { at: 2.6, text: One command lists all of your projects. }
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
        say: In the browser, start with a new project.
      - type: { into: Name, text: Spring launch }
        zoom: 1.5
        say: Give it a name.
      - select: { from: Team, option: Design }
        zoom: 1.5
        say: Then choose the team that will work on it.
      - click: Create
      - expect: Project created
        say: That is all it takes.
      - hover: { css: .fresh }
        outline: true
        label: Ready for its first task
        say: The new project is on the board, ready for its first task.
      - press: Ctrl+K
        chapter: Finding things
        say: To find something, press Ctrl+K.
      - type: design
        say: The list gets shorter as you type.
      - expect: 3 of 9 match
      - press: Escape
      - scroll: Members
        chapter: Your team
        say: Further down are the members of your team.
      - hover: { css: "#api" }
        spotlight: true
        label: The key is hidden in every frame
        say: Your secret key is hidden in every frame of this video.
      - wait: 1
outputs:
  - { file: tour.mp4 }
publish:
