#!/bin/bash
# Runs several replicas behind config/nginx.conf on this machine, until it is interrupted.
set -euo pipefail

usage() {
    cat <<'TEXT'
Usage: scripts/cluster.sh [--replicas N] [--port PORT] [-- SETTINGS]

Starts N replicas (3) and nginx on 127.0.0.1:PORT (8080; 0 picks a free one).
SETTINGS go to each `noisetile serve`. It runs build/noisetile, or $BINARY.
TEXT
}

fail() {
    echo "cluster: $*" >&2
    exit 1
}

root=$(cd "$(dirname "$0")/.." && pwd)
binary=${BINARY:-$root/build/noisetile}
replicas=3
port=8080
while (($#)); do
    case $1 in
    --replicas) replicas=${2-} ;;
    --port) port=${2-} ;;
    -h | --help) usage && exit ;;
    --) shift && break ;;
    *) fail "unknown argument '$1'; see --help" ;;
    esac
    shift 2 || fail "$1 needs a value"
done
[[ $replicas =~ ^[1-9][0-9]?$ ]] || fail "--replicas must be from 1 to 99"
[[ $port =~ ^(0|[1-9][0-9]{0,4})$ && $port -le 65535 ]] || fail "--port must be from 0 to 65535"
[[ -x $binary ]] || fail "$binary is not built; run make"
nginx=$(PATH=$PATH:/usr/sbin command -v nginx) || fail "nginx is missing; apt-get install nginx-light"

folder=$(mktemp -d)
chmod 755 "$folder" # when root starts nginx, its workers run as another user
front=
backs=()

# nginx goes first, so that it never finds a replica gone.
stop() {
    [[ -z $front ]] || { kill "$front" 2>/dev/null && wait "$front"; } || true
    kill "${backs[@]}" 2>/dev/null || true
    wait
    rm -rf "$folder"
}
trap stop EXIT
trap 'exit 0' INT TERM

# A child ends with this script, even if the script is killed outright.
child=(setpriv --pdeathsig TERM)

# Waits until a file holds a pattern. Fails if the process ends first.
await() {
    until grep -qs "$3" "$2"; do
        kill -0 "$1" 2>/dev/null || return 1
        sleep 0.02
    done
}

for ((i = 1; i <= replicas; i++)); do
    log=$folder/replica-$i.log
    "${child[@]}" "$binary" serve "$@" --listen 127.0.0.1:0 2>"$log" &
    backs+=($!)
    await $! "$log" '^listening on' || fail "a replica did not start: $(cat "$log")"
    address=$(sed -n 's|^listening on http://||p' "$log")
    echo "replica $i is process $! at http://$address" >&2
    sed -n "/^ *server 127.0.0.1:8081 /s/127.0.0.1:8081/$address/p" "$root/config/nginx.conf" \
        >>"$folder/upstream"
done

start_nginx() {
    sed -e "/^ *hash /r $folder/upstream" -e '/^ *server 127\.0\.0\.1:/d' \
        -e "s/listen 127.0.0.1:8080/listen 127.0.0.1:$1/" "$root/config/nginx.conf" \
        >"$folder/nginx.conf"
    "${child[@]}" "$nginx" -p "$folder/" -c nginx.conf -e stderr -g 'daemon off;' &
    front=$!
    await "$front" "$folder/nginx.pid" . && port=$1
}

# nginx cannot pick a free port, so some below the kernel's own range are tried.
if ((port == 0)); then
    for _ in 1 2 3 4 5; do
        start_nginx $((20000 + SRANDOM % 12000)) && break
    done
    ((port != 0)) || fail "nginx did not start"
else
    start_nginx "$port" || fail "nginx did not start on port $port"
fi
echo "listening on http://127.0.0.1:$port" >&2
wait "$front"
