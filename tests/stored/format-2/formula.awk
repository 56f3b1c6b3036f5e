{ v[$1] = $2 }
END { if (v["x"] < 0) exit 3; print "y =", v["x"] * v["p"] }
