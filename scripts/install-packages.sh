#!/usr/bin/env bash
# Installs those of the named Debian packages that are missing, after saying which.
# INSTALL=yes asks nothing; INSTALL=no installs nothing; otherwise a terminal is asked first.
set -euo pipefail

if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian, so nothing is installed. Needed, by their Debian names: $*" >&2
    exit 0
fi

missing=()
for package in "$@"; do
    # shellcheck disable=SC2016 # the braces are dpkg's
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] ||
        missing+=("$package")
done
((${#missing[@]} > 0)) || exit 0

echo "These packages are missing: ${missing[*]}"
answer=${INSTALL:-}
if [[ -z $answer && -t 0 ]]; then
    read -r -p "Install them with apt-get? [Y/n] " answer
fi
case ${answer:-yes} in
[Yy] | [Yy]es) echo "Installing them with apt-get. To decline, run again with INSTALL=no." ;;
*)
    echo "Going on without them."
    exit 0
    ;;
esac

as_root=()
((EUID == 0)) || as_root=(sudo)
"${as_root[@]}" apt-get update -qq
"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}"
