# The same size as the browser's take, so that neither is scaled.
Require node

Set Width 1280
Set Height 720
Set FontSize 24
Set LetterSpacing 0
Set LineHeight 1.3
Set Padding 56
Set Theme "Catppuccin Mocha"
Set TypingSpeed 55ms

Hide
Type@0 `lantern() { node app/cli.js "$@"; }` Enter
Type@0 `PS1="\n$PS1"` Enter
Show

Sleep 0.8
Type "lantern projects" Sleep 0.3 Enter
Wait
Sleep 3
