namespace DsgeFast.Tests.Language;

/// <summary>What files ask about the program that runs them, and edges of the library.</summary>
public sealed class PlatformTests
{
    [Theory]
    [InlineData("ver_less_than(dynare_version, '4.6.4')", "0")]
    [InlineData("ver_less_than('4.4', '4.5.2')", "1")]
    [InlineData("ver_less_than('4.10', '4.9')", "0")]
    [InlineData("ver_less_than('5.5', '5.5')", "0")]
    [InlineData("ver_less_than('4.4', '6-unstable-2021-12-15')", "1")]
    [InlineData("verLessThan('matlab', '9.1')", "0")]
    [InlineData("license('test', 'statistics_toolbox')", "1")]
    [InlineData("exist('fsolve', 'file')", "2")]
    [InlineData("exist('fminsearch', 'file')", "2")]
    [InlineData("exist('normcdf')", "2")]
    [InlineData("exist('normcdf', 'var')", "0")]
    [InlineData("exist('OCTAVE_VERSION')", "0")]
    public void QuestionIsAnsweredAsUnderMatlab(string question, string answer)
    {
        string printed = MatlabSession.Run($"fprintf('%d', {question})").Printed;

        Authority.Docs("matlab").Equal(question, answer, printed);
    }

    [Theory]
    [InlineData("fprintf('%.7e ', gamma([170.8 171.5]))", "2.5970957e+306 9.4833676e+307 ")]
    [InlineData("fprintf('%f', gamma(171.7))", "Inf")]
    [InlineData("n = 3; display(n)", "n = 3\n")]
    public void TextIsOctaves(string code, string text)
    {
        new Authority("Octave 7.3").Equal(code, text, MatlabSession.Run(code).Printed);
    }

    [Theory]
    [InlineData("[1 4; 2 5; 3 6], [1 -1]", "[NaN NaN 2 5;1 4 3 6;2 5 NaN NaN]")]
    [InlineData("[1 2 3], [0 2]", "[1 NaN;2 NaN;3 1]")]
    public void LagsStandSideBySide(string arguments, string lagged)
    {
        string printed = MatlabSession.Run($"puts(mat2str(lagmatrix({arguments})))").Printed;

        Authority.ClosedForm.Equal(arguments, lagged, printed);
    }
}
