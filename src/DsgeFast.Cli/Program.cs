return new System.CommandLine.RootCommand("Solves and estimates DSGE models written for Dynare.").Parse(args).Invoke();
