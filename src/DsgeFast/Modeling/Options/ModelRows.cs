using static DsgeFast.Modeling.Options.OptionReaders;

namespace DsgeFast.Modeling.Options;

/// <summary>The options of the model, its steady state, its solution and its forecasts.</summary>
internal static class ModelRows
{
    public static readonly OptionRows Rows = new();

    public static readonly DynareOption<bool> Linear = Rows.Used("linear", Flag);
    public static readonly DynareOption<int?> Order = Rows.Used("order", WholeFrom(1));
    public static readonly DynareOption<bool> NoCheck = Rows.Used(
        "nocheck",
        Flag,
        "steadystate.nocheck"
    );
    public static readonly DynareOption<double?> QzCriterium = Rows.Used("qz_criterium", Positive);
    public static readonly DynareOption<string[]?> ControlledVarexo = Rows.OfCommand(
        "controlled_varexo",
        Names
    );

    public static readonly DynareOption<double?> ForecastCoverage = Rows.Used(
        "conf_sig",
        Coverage,
        "forecasts.conf_sig"
    );

    /// <summary>A field of <c>options_</c> only. The command calls it <c>conf_sig</c>.</summary>
    public static readonly DynareOption<double?> ConditionalCoverage = Rows.Used(
        "conditional_forecast.conf_sig",
        Coverage
    );
    public static readonly DynareOption<int?> SolveAlgo = Rows.Used("solve_algo", WholeFrom(0));
    public static readonly DynareOption<int?> HomotopyMode = Rows.Used(
        "homotopy_mode",
        WholeFrom(0)
    );
    public static readonly DynareOption<int?> HomotopySteps = Rows.Used(
        "homotopy_steps",
        WholeFrom(1)
    );
    public static readonly DynareOption<bool> NonZero = Rows.OfCommand("non_zero", Flag);

    static ModelRows()
    {
        Rows.Add(OptionUse.Refused, "partial_information risky_steadystate usepartinfo");

        // How Dynare compiles the model.
        Rows.Add(
            OptionUse.Harmless,
            """
            use_dll block bytecode cutoff mfs static_mfs no_static differentiate_forward_vars
            parallel_local_files balanced_growth_test_tol jacobian_flag
            """
        );

        // Its solvers and their tolerances.
        Rows.Add(
            OptionUse.Harmless,
            """
            maxit maxit_ tolf tolx solve_tolf solve_tolx solve_maxit fsolve_options
            homotopy_force_continue markowitz slowc stack_solve_algo
            qz_zero_threshold k_order_solver aim_solver pruning sylvester
            sylvester_fixed_point_tol dr dr_algo dr_cycle_reduction_tol
            dr_logarithmic_reduction_tol dr_logarithmic_reduction_maxiter lyapunov
            lyapunov_fixed_point_tol lyapunov_doubling_tol lyapunov_square_root_solver_tol
            lyapunov_complex_threshold schur_vec_tol
            """
        );

        Rows.AddHarmlessStructures("dynatol steady simul ep bnlms threads solveopt osr");
    }
}
