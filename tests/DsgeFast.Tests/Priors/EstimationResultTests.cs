namespace DsgeFast.Tests.Priors;

/// <summary>What <c>estimation</c> leaves for the rest of a file.</summary>
public sealed class EstimationResultTests : IDisposable
{
    /// <summary>It estimates each kind of parameter, and its steady state sets k.</summary>
    private const string TwoSeries = """
        var y x; varexo e u; parameters rho mu k; rho = 0.6; mu = 1;
        model; y - mu = rho*(y(-1) - mu) + e; x - k = 0.5*(x(-1) - k) + u; end;
        steady_state_model; k = 2*mu; y = mu; x = k; end;
        shocks; var e; stderr 1; var u; stderr 0.5; end; varobs y x;
        estimated_params;
            rho, 0.3, beta_pdf, 0.5, 0.2; mu, normal_pdf, 1.5, 0.5;
            corr e, u, beta_pdf, 0, 0.3, -1, 1;
            stderr y, gamma_pdf, 0.3, 0.1, 0, 0.25; stderr e, inv_gamma_pdf, 0.8, 2;
        end;
        estimated_params_init(use_calibration); stderr y, 0.3; end;

        """;

    private const string Search = "estimation(datafile=yx, mode_compute=4, mh_replic=0);\n";

    /// <summary>Under a flat prior the posterior of mu is normal, with these moments.</summary>
    private const string OnlyMean = """
        rho = 0; estimated_params; mu, normal_pdf, 0, 100; end;

        """;

    private const double SampleMean = 0.291854167;

    private readonly ArFiles files = new();

    [Fact]
    public void TheModeIsDynares()
    {
        (string Expression, double Value)[] expected =
        [
            ("oo_.posterior_mode.parameters.rho", 0.747222),
            ("oo_.posterior_mode.shocks_corr.e_u", 0.609876),
            ("oo_.posterior_mode.measurement_errors_std.y", 0.291628),
            ("oo_.posterior_std_at_mode.shocks_std.e", 0.114153),
            ("oo_.posterior.optimization.mode(1)", 0.956666),
            ("oo_.posterior.optimization.Variance(1,2)", -0.005305),
            ("oo_.posterior.optimization.log_density", -91.632615),
            ("oo_.MarginalDensity.LaplaceApproximation", -99.466882),
            ("oo_.prior.mode(1)", 0.387087),
            ("oo_.prior.variance(3,3)", 0.09),
            ("oo_.prior.hyperparameters.second(1)", 2.100110),
            ("bayestopt_.p4(2)", 0.25),
            ("strcmp(bayestopt_.name{3},'corr e, u')", 1),
            ("estim_params_.param_vals(2,2)", 1),
            ("estim_params_.corrx(1,9)", -1),
            ("M_.params(3)", 2.527793),
            ("M_.Sigma_e(1,2)", 0.291724),
            ("M_.H(1,1)", 0.085047),
            ("oo_.steady_state(2)", 2),
            ("oo_.dr.ys(1)", 1.263897),
        ];

        string expressions = string.Join(", ", expected.Select(pair => pair.Expression));
        double[] values = files.ValuesAfter(TwoSeries + Search, expressions);

        foreach (((string expression, double value), double actual) in expected.Zip(values))
        {
            Authority.Dynare.Near(expression, value, actual, 2e-4);
        }
    }

    [Fact]
    public void WithoutAModeNothingIsEstimatedAndTheNextStartsAnew()
    {
        const string Evaluation = "estimation(datafile=yx, mode_compute=0, mh_replic=2000);";

        double[] values = files.ValuesAfter(TwoSeries + Search + Evaluation, "M_.params(1:2)'");

        Authority.Dynare.Near("the parameters", [0.3, 1], values);
    }

    [Fact]
    public void CodeCanPutTheModeBack()
    {
        const string Text = """
            estimation(datafile=yx, mode_compute=0);
            x = get_posterior_parameters('mode', M_, estim_params_, oo_, options_);
            M_ = set_all_parameters(x, estim_params_, M_);
            """;

        double[] values = files.ValuesAfter(
            TwoSeries + Search + Text,
            "M_.params(1), M_.Sigma_e(2,1), M_.H(1,1)"
        );

        Authority.Dynare.Near("the values", [0.747222, 0.291724, 0.085047], values, 2e-4);
    }

    [Fact]
    public void MaximumLikelihoodHasFieldsOfItsOwnAndOutlastsASetStart()
    {
        const string Text = "estimated_params; rho, 0.5; stderr e, 1; end; estimation(datafile=y);";
        const string Read = "oo_.mle_mode.parameters.rho, oo_.mle_std_at_mode.shocks_std.e";
        LoadOptions set = new() { Parameters = new Dictionary<string, double> { ["rho"] = 0.2 } };

        double[] values = files.ValuesAfter(ArFiles.Head + Text, $"{Read}, M_.params(1)", set);

        Authority.Dynare.Near("the estimates", [0.835017, 0.122205, 0.835017], values, 1e-5);
    }

    [Fact]
    public void DrawsAreSummedUpAndReused()
    {
        const string Text = """
            estimation(datafile=y, mh_replic=6000, mh_nblocks=1, mh_conf_sig=0.5);
            first = oo_.posterior_mean.parameters.mu;
            estimation(mode_compute=0, mode_file=m_mode, mh_replic=0, load_mh_file);
            posterior_function(function='twice', sampling_draws=200);
            prior_function(function='twice', sampling_draws=7);
            drawn = [oo_.posterior_function_results{:, 1}];
            """;
        const string Read = """
            first, M_.params(2) - first, oo_.posterior_std.parameters.mu, ...
            oo_.posterior_hpdsup.parameters.mu - oo_.posterior_hpdinf.parameters.mu, ...
            oo_.posterior_deciles.parameters.mu(9), mean(drawn)/2, size(oo_.prior_function_results)
            """;
        files.Scratch.Write(
            "twice.m",
            "function c = twice(x, M_, varargin)\nc = {x + M_.params(2)};\n"
        );
        double sd = 1 / Math.Sqrt(24);

        double[] values = files.ValuesAfter(ArFiles.Head + OnlyMean + Text, Read);

        double[] expected =
        [
            SampleMean,
            0,
            sd,
            2 * 0.6745 * sd,
            SampleMean + 1.2816 * sd,
            SampleMean,
            7,
            1,
        ];
        Authority.ClosedForm.Near("the summaries", expected, values, 0.04);
        Authority.DynareManual.Equal("the change in the mean", 0, values[1]);
    }

    [Fact]
    public void ResponsesAndMomentsOverDrawsHaveDynaresLayout()
    {
        const string Text = """
            shocks; corr e, u = 0.6; var y; stderr 0.5; end;
            estimated_params(overwrite); mu, normal_pdf, 1.5, 0.5; end;
            estimation(datafile=yx, mh_replic=100, mh_nblocks=1, sub_draws=10, bayesian_irf, irf=3,
                moments_varendo, ar=2, conditional_variance_decomposition=[1 4]);
            d = oo_.PosteriorTheoreticalMoments.dsge;
            """;
        const string Read = """
            oo_.PosteriorIRF.dsge.Mean.x_e', size(oo_.PosteriorIRF.dsge.deciles.y_e), ...
            d.covariance.Mean.y.x, d.correlation.Median.y.x(2), d.VarianceDecomposition.Mean.x.e, ...
            d.VarianceDecompositionME.Mean.y.ME, d.ConditionalVarianceDecompositionME.Mean.y.ME(1)
            """;

        double[] values = files.ValuesAfter(TwoSeries + Text, Read);

        // None of these depends on mu. cov(y, x) = cov(e, u) / (1 - 0.6 * 0.5)
        double covariance = 0.3 / 0.7;
        double varianceOfY = 1 / 0.64;
        double twoApart = 0.36 * covariance / Math.Sqrt(varianceOfY / 3);
        double[] expected =
        [
            0.3,
            0.15,
            0.075,
            3,
            9,
            covariance,
            twoApart,
            0.36,
            0.25 / (0.25 + varianceOfY),
            0.2,
        ];
        Authority.ClosedForm.Near("the results", expected, values);
    }

    public void Dispose() => files.Dispose();
}
