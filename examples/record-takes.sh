#!/usr/bin/env bash
# Records the takes of an example again: classic, editing or pointing. Needs ffmpeg, Xvfb, xdotool, and xterm with espeak-ng or Chromium.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
work=$(mktemp -d)
example=${1:-classic}
Xvfb -displayfd 3 -screen 0 "$([ "$example" = pointing ] && echo 1300x740 || echo 720x540)x24" -noreset 3>"$work/display" &
server=$!
trap 'kill $server; rm -rf "$work"' EXIT
until [ -s "$work/display" ]; do sleep 0.1; done
DISPLAY=:$(cat "$work/display")
export DISPLAY

mkdir -p "$work"/site/{docs,images,logs,videos}
for entry in docs:300K images:4M logs:38M videos:12M; do head -c "${entry#*:}" /dev/zero >"$work/site/${entry%:*}/data"; done

# Speech is mixed in afterwards, at the moment when it was called for.
say() {
  espeak-ng -s 165 -w "$work/$lines.wav" "$1"
  voices+=(-i "$work/$lines.wav")
  lines=$((lines + 1))
  delays+="[$lines:a]adelay=$(($(date +%s%3N) - started)):all=1,apad[s$lines];"
  labels+="[s$lines]"
}
run() { xdotool type --delay 90 -- "$1" && xdotool key Return && sleep "$2"; }

take() {
  voices=() lines=0 delays='' labels=''
  (cd "$work/site" && PS1='$ ' HISTFILE=/dev/null exec xterm -geometry 64x24+0+0 -b 14 -fa 'DejaVu Sans Mono' -fs 14 \
    -bg '#1d2330' -fg '#e8e6df' -cr '#f2b84b' -e bash --norc) &
  local terminal=$!
  sleep 1.5
  xdotool mousemove 660 480
  ffmpeg -v error -nostdin -y -f x11grab -framerate 4 -video_size 720x540 -i "$DISPLAY" -c:v qtrle -g 40 "$work/picture.mov" &
  local recorder=$!
  started=$(date +%s%3N)
  sleep 1
  "$2"
  kill -INT $recorder && wait $recorder || true
  kill $terminal
  ffmpeg -v error -y -i "$work/picture.mov" "${voices[@]}" -filter_complex "$delays${labels}amix=$lines:normalize=0" \
    -t "$(ffprobe -v error -show_entries format=duration -of csv=p=0 "$work/picture.mov")" \
    -c:v copy -c:a aac -b:a 64k -ar 44100 -ac 2 "$here/$1"
}

intro() {
  say 'What is filling up this disk? One line will tell us.'
  run '# What is filling up this disk?' 2.75
}
main() {
  say 'First, ask D U for the size of each folder.'
  run 'du -sh *' 3.5
  say 'Then we, oops. Let me do that again.'
  run 'du -sh * | srot' 2
  xdotool key ctrl+l && run 'du -sh *' 1.5
  say 'Then sort by size, largest first.'
  run 'du -sh * | sort -rh' 2.5
  say 'So it is the logs.'
  sleep 2.5
}
conclusion() {
  say 'That is all. Thanks for watching.'
  run '# du, then sort. Thanks!' 2.25
}
editing() {
  say 'The deploy script needs a token.'
  run 'export TOKEN=made-up-4f9a1c77' 6
  say 'Now we can see what will be uploaded.'
  run 'du -sh * | sort -rh' 8
  say 'And that is it.'
  sleep 2
}

glide() {
  eval "$(xdotool getmouselocation --shell)"
  local moves=()
  for step in $(seq 1 30); do
    local share=$((step * step * (90 - 2 * step)))
    moves+=(mousemove $((X + ($1 - X) * share / 27000)) $((Y + ($2 - Y) * share / 27000)) sleep 0.02)
  done
  xdotool "${moves[@]}"
}
pointing() {
  chromium --no-sandbox --test-type --disable-gpu --no-first-run --disable-background-networking --user-data-dir="$work/profile" \
    --kiosk --window-position=0,0 --window-size=1281,721 "file://$here/pointing/app.html" 2>/dev/null &
  local browser=$!
  sleep 8
  xdotool mousemove 760 420
  node "$here/../dist/bin/screencast.js" record -o "$here/pointing/take.mp4" --region 0,0,1280x720 --fps 30 --no-audio \
    --clicks --keys --countdown 0 --force &
  local recorder=$!
  sleep 5
  glide 1180 56 && sleep 0.3 && xdotool click 1 && sleep 0.5
  glide 800 356 && xdotool type --delay 90 'Instant previews' && sleep 0.6
  xdotool key ctrl+Return && glide 1060 470 && sleep 2.6
  for _ in 1 2 3; do xdotool click 5 && sleep 0.45; done
  sleep 2.5
  kill -INT $recorder && wait $recorder
  kill $browser && wait $browser || true
}

case $example in
classic)
  take classic/intro.mov intro
  take classic/take.mov main
  take classic/conclusion.mov conclusion
  ;;
editing) take editing/take.mov editing ;;
pointing) pointing ;;
esac
