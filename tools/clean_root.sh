# shellcheck shell=bash
# Sourced by tools/try-routes: makes clean Debian roots in the folder $work, and runs commands in them.
# shellcheck disable=SC2154 # The caller sets work and mirror.

# The address from which this machine's apt takes Debian's own packages.
host_mirror() {
  # shellcheck disable=SC2016 # The field is apt's.
  apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p
}

# new_root NAME RELEASE: a copy of a minimal Debian, which is made once.
new_root() {
  local base=$work/debian-$2 suite
  case $2 in
    12) suite=bookworm ;;
    13) suite=trixie ;;
    *) refuse "there is no root for Debian '$2'. The releases are 12 and 13." ;;
  esac
  if [[ ! -d $base ]]; then
    rm -rf --one-file-system "$base.draft"
    unshare --mount debootstrap --variant=minbase "$suite" "$base.draft" "$mirror"
    mv "$base.draft" "$base"
  fi
  remove_root "$1"
  cp --archive "$base" "$work/$1"
  cp --dereference /etc/hosts /etc/resolv.conf "$work/$1/etc"
  # What this machine needs to reach its mirror.
  apt-config dump Acquire::http Acquire::https Acquire::Check-Valid-Until Acquire::Check-Date \
    >"$work/$1/etc/apt/apt.conf.d/90host"
  # As in Debian's container images: no waiting for the disk, and no services.
  echo force-unsafe-io >"$work/$1/etc/dpkg/dpkg.cfg.d/unsafe-io"
  install --mode 755 <(printf '#!/bin/sh\nexit 101\n') "$work/$1/usr/sbin/policy-rc.d"
  mkdir -p "$work/$1/ccache"
}

# copy_pip_settings NAME: what this machine needs to reach its index of Python packages.
copy_pip_settings() {
  local index=${PIP_INDEX_URL:-$(python3 -m pip config get global.index-url 2>/dev/null || true)}
  cp --dereference "${PIP_CERT:-/etc/ssl/certs/ca-certificates.crt}" "$work/$1/etc/pip-host.crt"
  printf '[global]\ncert = /etc/pip-host.crt\n%s\n' "${index:+index-url = $index}" >"$work/$1/etc/pip.conf"
}

remove_root() {
  rm -rf --one-file-system "${work:?}/$1"
}

# in_root NAME USER FOLDER COMMAND: runs a shell command. Its mounts end with it, and all roots share one ccache.
in_root() {
  local home=/home/$2
  [[ $2 != root ]] || home=/root
  install --directory --mode 777 "$work/ccache"
  # shellcheck disable=SC2016 # The inner shell expands them.
  unshare --mount sh -ec '
    mount -t proc proc "$1/proc"
    mount --rbind /dev "$1/dev"
    mount --rbind /sys "$1/sys"
    mount --bind "$2" "$1/ccache"
    shift 2
    exec "$@"' sh "$work/$1" "$work/ccache" \
    chroot --userspec "$2:$2" "$work/$1" \
    env --ignore-environment --chdir "$3" HOME="$home" PATH=/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin \
    CCACHE_DIR=/ccache CCACHE_UMASK=000 sh -ec "$4" </dev/null
}
