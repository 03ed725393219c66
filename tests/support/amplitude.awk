# The theta(0) of periodic films from their energy alone, without the stress and without the fit.
#   awk -v beta_c=BETA -v nu=NU -f amplitude.awk TABLE...
# Each table is one of `mc-sample --measure stress`, for L and 2L. The difference of their energies, integrated from infinite
# temperature to Tc, is 7/8 of the Casimir amplitude over L^3. The pairs of L >= 6 and Lx >= 9 L are extrapolated as
# a + b/L^2, and it prints a, the statistical error of a, and b. Each pair's own value goes to standard error.
BEGIN { if (!beta_c || !nu) { print "amplitude.awk needs -v beta_c=BETA and -v nu=NU" >"/dev/stderr"; exit 2 } }
FNR == 1 { for (i = 1; i <= NF; i++) at[$i] = i; thin = 0; next }
/^#/ || $at["quantity"] != "bonds" || $at["beta"] > beta_c + 1e-8 { next }
!thin { thin = $at["L"] }
thin >= 6 && $at["Lx"] >= 9 * thin {
    key = thin SUBSEP sprintf("%.9f", $at["beta"])
    if (!(key in sum)) place[thin, ++count[thin]] = sprintf("%.9f", $at["beta"])
    sum[key] += ($at["L"] == thin ? 1 : -1) * $at["sweeps"] * $at["value"]
    variance[key] += ($at["sweeps"] * $at["value_err"]) ^ 2
    sweeps[key] += $at["sweeps"] / 2
}

# The second derivative of the parabola through the point i and its neighbours, or through the nearest three of n.
function bend(i, n) {
    i = i < 2 ? 2 : i == n ? n - 1 : i
    return 2 * ((e[i + 1] - e[i]) / (b[i + 1] - b[i]) - (e[i] - e[i - 1]) / (b[i] - b[i - 1])) / (b[i + 1] - b[i - 1])
}

# Sets theta and its variance, for the pair of L and 2L.
function integrate(L,    n, i, k, key, u, area) {
    n = count[L]
    for (i = 1; i <= n; i++) {
        key = L SUBSEP place[L, i]
        for (k = i; k > 1 && b[k - 1] > place[L, i] + 0; k--) { b[k] = b[k - 1]; e[k] = e[k - 1]; v[k] = v[k - 1] }
        b[k] = place[L, i] + 0; e[k] = sum[key] / sweeps[key]; v[k] = variance[key] / sweeps[key] ^ 2
    }
    u = (beta_c / b[1] - 1) ^ nu * L / 0.42 # L/xi, for the tail beyond the hottest row
    area = e[1] * (beta_c - b[1]) / (nu * u) * (1 + 1 / u)
    theta_variance = 0
    for (i = 1; i <= n; i++) {
        if (i < n) area += (b[i + 1] - b[i]) * (e[i] + e[i + 1]) / 2 - (b[i + 1] - b[i]) ^ 3 * (bend(i, n) + bend(i + 1, n)) / 24
        theta_variance += (16 / 7 * L ^ 3 * (b[i + (i < n)] - b[i - (i > 1)]) / 2) ^ 2 * v[i]
    }
    theta = -16 / 7 * L ^ 3 * area
}

END {
    if (!NR) exit 2
    for (L in count) {
        integrate(L)
        print "L = " L ":", theta, "+-", sqrt(theta_variance) >"/dev/stderr"
        for (k = 0; k < 3; k++) { moment[k] += L ^ (-2 * k) / theta_variance; side[k] += theta * L ^ (-2 * k) / theta_variance }
    }
    determinant = moment[0] * moment[2] - moment[1] ^ 2
    print (side[0] * moment[2] - side[1] * moment[1]) / determinant, sqrt(moment[2] / determinant),
        (side[1] * moment[0] - side[0] * moment[1]) / determinant
}
