# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# `oledctl --complete ARGUMENT...` prints what could follow those arguments, and this picks what fits.

_oledctl() {
	local line=${COMP_LINE:0:COMP_POINT} words suggestion
	# Bash's own words are cut at each = and :, so the line is split afresh.
	local typed=${line##*[[:blank:]]}
	line=${line%"$typed"}
	read -ra words <<<"${line//[\"\']/}"
	[[ $typed != --*=* ]] || words+=("${typed%%=*}")
	# The word may be a list with commas, or a value after an option's name.
	local start=${typed#--*=}
	start=${start##*,}
	# What bash replaces begins after the last = or :.
	local replaced=${typed##*[=:]}

	COMPREPLY=()
	while read -r suggestion; do
		if [[ $suggestion == :* ]]; then
			compopt -o default
			[[ $suggestion != :program || $typed == */* ]] ||
				mapfile -t -O ${#COMPREPLY[@]} COMPREPLY < <(compgen -c -- "$typed")
		# Options are offered only after a dash.
		elif [[ $suggestion == "$start"* && $start != *= && ($suggestion != -* || $typed == -*) ]]; then
			COMPREPLY+=("${replaced%"$start"}$suggestion")
			[[ $suggestion != *= ]] || compopt -o nospace
		fi
	done < <("${1/#\~\//$HOME/}" --complete "${words[@]:1}" 2>/dev/null)
}

complete -F _oledctl oledctl
