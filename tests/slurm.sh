#!/usr/bin/env bash
# A real one-node Slurm on loopback, with no accounting: slurm.sh start|stop FOLDER
# Commands reach it with SLURM_CONF=FOLDER/slurm.conf.
set -euo pipefail
PATH=$PATH:/usr/sbin
state=$(realpath -m "$2")
export SLURM_CONF=$state/slurm.conf

stop() {
  local file pid
  timeout 5 scancel --user="$UID" 2>/dev/null || true
  for _ in {1..50}; do [[ -n $(timeout 2 squeue -h 2>/dev/null) ]] || break; sleep 0.2; done
  for file in "$state"/{slurmd,slurmctld,munged}.pid; do
    pid=$(cat "$file" 2>/dev/null) || continue
    kill "$pid" 2>/dev/null || continue
    for _ in {1..100}; do [[ -e /proc/$pid/exe ]] || break; sleep 0.1; done
  done
  rm -rf "$state"
}

start() {
  local port=$((20000 + $$ % 5000 * 2)) user host
  user=$(id -un)
  host=$(hostname -s)
  mkdir -p "$state"/{controller,node}
  (umask 077 && head -c 128 /dev/urandom >"$state/munge.key")
  munged --force --socket="$state/munge.socket" --key-file="$state/munge.key" \
    --pid-file="$state/munged.pid" --log-file="$state/munged.log" --seed-file="$state/munged.seed"
  # Arrays and the queue are small, so that tests meet the limits that real sites have.
  cat >"$SLURM_CONF" <<END
ClusterName=ballast
SlurmctldHost=$host(127.0.0.1)
SlurmctldPort=$port
SlurmdPort=$((port + 1))
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=$user
SlurmdUser=$user
AuthInfo=socket=$state/munge.socket
StateSaveLocation=$state/controller
SlurmdSpoolDir=$state/node
SlurmctldPidFile=$state/slurmctld.pid
SlurmdPidFile=$state/slurmd.pid
SlurmctldLogFile=$state/slurmctld.log
SlurmdLogFile=$state/slurmd.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_min_interval=0
SlurmdParameters=config_overrides
MaxArraySize=3
KillWait=5
NodeName=$host NodeAddr=127.0.0.1 CPUs=4 RealMemory=1000
PartitionName=main Nodes=ALL Default=YES
END
  slurmctld
  slurmd
  for _ in {1..150}; do
    [[ $(sinfo -h -o %t 2>/dev/null) != idle ]] || return 0
    sleep 0.2
  done
  tail "$state"/*.log >&2
  stop
  return 1
}

[[ ! -e $SLURM_CONF ]] || stop
[[ $1 == stop ]] || start
