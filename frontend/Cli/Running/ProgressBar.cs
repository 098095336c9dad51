using Spectre.Console;
using Progress = EnergyMesh.Common.V1.Progress;

namespace EnergyMesh.Cli.Running;

/// <summary>Shows where a solver stands, if a person is watching, and leaves nothing behind.</summary>
internal static class ProgressBar
{
    public static Task<T> ShowAsync<T>(Terminal terminal, string path, Func<Action<Progress>, Task<T>> work)
    {
        if (!terminal.ErrorIsScreen || terminal.StyledError() is not { Profile.Capabilities.Ansi: true } console)
        {
            return work(_ => { });
        }

        return console.Progress()
            .AutoClear(true)
            .Columns(new SpinnerColumn(), new ProgressBarColumn { Width = 20 }, new TaskDescriptionColumn())
            .StartAsync(display =>
            {
                var name = Path.GetFileName(path);
                var bar = display.AddTask(Literal(name), maxValue: 1);
                return work(progress =>
                {
                    bar.Description = Literal($"{name}: {progress.Stage}");
                    bar.Value = progress.Fraction;
                });
            });
    }

    private static string Literal(string text) => Markup.Escape(Terminal.Plain(text));
}
