namespace DsgeFast.Language.Matlab.Functions;

/// <summary>
/// Calls that cannot change a number, and so are skipped with their arguments. What one of them
/// would give, such as a figure's handle, is unknown.
/// </summary>
internal static class PassedOver
{
    private const string Housekeeping = """
        close clc clf cla format more beep echo diary pause tic toc pkg dbstop dbclear profile who
        whos help page_screen_output page_output_immediately set_dynare_threads home cputime etime
        clock datestr dynsec2hms lastwarn
        """;

    private const string Tables = "dyn_latex_table dyn_table disp_steady_state";

    private const string Plotting = """
        figure subplot plot plot3 semilogx semilogy loglog bar barh hist histogram scatter area surf
        mesh contour contourf fill patch line stairs stem errorbar pcolor imagesc spy hold grid box
        axis axes gca gcf title subtitle suptitle sgtitle legend xlabel ylabel zlabel xlim ylim zlim
        xticks yticks xticklabels yticklabels xtickangle xline yline yyaxis datetick text annotation
        colormap colorbar caxis shading view set get tiledlayout nexttile linkaxes drawnow orient
        print saveas savefig exportgraphics ishold hline vline dyn_figure dyn_saveas
        generate_trace_plots trace_plot fplot ezplot plotyy plotmatrix scatter3 bar3 quiver
        surfc surfl meshc waterfall contour3 clabel heatmap boxplot qqplot histfit rectangle refline
        lsline recessionplot zticks zticklabels ytickangle xtickformat ytickformat clim daspect
        pbaspect rotate3d zoom colororder lines jet parula hsv gray uistack uipanel uicontrol
        movegui shg groot gco findobj findall allchild copyobj ishandle ishghandle isgraphics
        openfig hgsave hgexport opengl graphics_toolkit export_fig matlab2tikz
        """;

    private static readonly HashSet<string> Names = Keywords.Words(
        $"{Housekeeping} {Tables} {Plotting}"
    );

    public static bool Contains(string name) =>
        Names.Contains(name) || (Keywords.Reports.Contains(name) && !WritesResults(name));

    private static bool WritesResults(string name) =>
        name is "dynasave" or "dynatype" or "save_params_and_steady_state";
}
