#!/usr/bin/env bash
# Runs mpirun over two hosts, which are network namespaces with a virtual cable between them. Start it
# with `unshare --net --uts`, so that it is itself the first host and has no other network. It ends by
# printing the bytes that crossed the cable.
set -euo pipefail

# As the remote shell of mpirun, which gives it a host and a command.
if [[ -n ${SECOND_HOST:-} ]]; then
  shift
  exec nsenter --target "$SECOND_HOST" --net --uts sh -c "$*"
fi

hostname first
unshare --net --uts sh -c 'hostname second && exec sleep 120' >/dev/null 2>&1 &
second=$!
trap 'kill $second' EXIT
until [[ $(cat /proc/$second/comm) == sleep ]]; do sleep 0.05; done

ip link add cable type veth peer name cable netns $second
connect() { echo "ip link set lo up && ip address add $1/24 dev cable && ip link set cable up"; }
sh -c "$(connect 192.0.2.1)"
nsenter --target $second --net sh -c "$(connect 192.0.2.2)"

SECOND_HOST=$second mpirun --host 192.0.2.1:1,192.0.2.2:2 --mca plm_rsh_agent "$0" --mca btl self,tcp "$@"
awk '/cable/ { print $2 + $10 }' /proc/net/dev >&2
