using Anomaly.Ingest;
using Spectre.Console;

namespace Anomaly.Host.Terminal;

/// <summary>Shows a progress bar for reading the input, once a run has taken more than a second.</summary>
internal sealed class ProgressDisplay : IDisposable
{
    private static readonly TimeSpan InitialDelay = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Refresh = TimeSpan.FromMilliseconds(100);

    private readonly CancellationTokenSource _stop;
    private readonly Thread _thread;

    /// <param name="interruption">
    /// Restores the cursor immediately, as the process may exit before the work ends.
    /// </param>
    public ProgressDisplay(InputSet inputs, TextWriter terminal, CancellationToken interruption)
    {
        _stop = CancellationTokenSource.CreateLinkedTokenSource(interruption);
        _thread = new Thread(() =>
        {
            if (!StopsWithin(InitialDelay))
            {
                Show(inputs, terminal);
            }
        });
        _thread.IsBackground = true;
        _thread.Start();
    }

    public void Dispose()
    {
        _stop.Cancel();
        _thread.Join();
        _stop.Dispose();
    }

    private bool StopsWithin(TimeSpan time) => _stop.Token.WaitHandle.WaitOne(time);

    private void Show(InputSet inputs, TextWriter terminal)
    {
        var console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(terminal),
            Interactive = InteractionSupport.Yes,
        });
        console.Progress()
            .AutoClear(true)
            .Columns(new SpinnerColumn(), new TaskDescriptionColumn(), new ProgressBarColumn(), new ElapsedTimeColumn())
            .Start(context =>
            {
                var task = context.AddTask("Reading", maxValue: inputs.TotalBytes + 1 ?? double.MaxValue);
                do
                {
                    // Input that had to be sorted is processed after the last byte has been read.
                    var isRead = inputs.BytesRead >= inputs.TotalBytes;
                    task.IsIndeterminate = isRead || inputs.TotalBytes is null;
                    task.Description = isRead
                        ? "Working"
                        : FormattableString.Invariant($"Read {inputs.BytesRead / 1e6:N0} MB");
                    task.Value = inputs.BytesRead;
                }
                while (!StopsWithin(Refresh));
            });
    }
}
