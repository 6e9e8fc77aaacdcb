using Anomaly.Actors;
using Anomaly.Host.Terminal;
using Anomaly.Ingest;

namespace Anomaly.Host.Commands;

/// <summary>Turns whatever went wrong into a plain message and an exit status, never a stack trace.</summary>
internal static class Failures
{
    private const int BrokenPipe = 32;

    public static int Catch(Surroundings surroundings, Action command)
    {
        try
        {
            command();
            return ExitStatus.Done;
        }
        catch (IOException closed) when (closed.HResult == BrokenPipe)
        {
            // The reader, such as "head", has all that it wanted.
            return ExitStatus.Done;
        }
        catch (Exception failure)
        {
            return Report(failure, surroundings);
        }
    }

    public static int Report(Exception failure, Surroundings surroundings)
    {
        var (status, message) = failure switch
        {
            CommandException refusal => (refusal.Status, refusal.Message),
            OperationCanceledException => (ExitStatus.Interrupted, "interrupted"),
            InputException or PipelineException => (ExitStatus.Failed, failure.Message),
            IOException or UnauthorizedAccessException => (ExitStatus.Failed, $"cannot write: {failure.Message}"),
            _ => (ExitStatus.Failed, $"internal error ({failure.GetType().Name}): {failure.Message}"),
        };
        try
        {
            foreach (var line in message.Split('\n'))
            {
                surroundings.Error.WriteLine($"anomaly: {WithoutControls(line)}");
            }
        }
        catch (Exception unwritable) when (unwritable is IOException or UnauthorizedAccessException)
        {
            // Standard error is full or closed, so only the exit status can tell.
        }

        return status;
    }

    /// <summary>Messages quote arguments and settings, which must not be able to steer the terminal.</summary>
    public static string WithoutControls(string text) =>
        string.Concat(text.Select(each => char.IsControl(each) ? '?' : each));
}
