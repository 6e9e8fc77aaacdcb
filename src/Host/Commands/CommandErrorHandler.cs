using Anomaly.Actors;
using Anomaly.Alerting;
using Anomaly.Evaluation.Scoring;
using Anomaly.Host.Terminal;
using Anomaly.Ingest;
using Anomaly.Storage;

namespace Anomaly.Host.Commands;

/// <summary>Turns any exception into a plain message and an exit status, never a stack trace.</summary>
internal static class CommandErrorHandler
{
    private const int BrokenPipe = 32;

    public static int Catch(ProcessContext processContext, Action command)
    {
        try
        {
            command();
            return ExitStatus.Done;
        }
        catch (IOException closed) when (closed.HResult == BrokenPipe)
        {
            // The reading program, such as "head", closed the pipe because it has read enough.
            return ExitStatus.Done;
        }
        catch (Exception failure)
        {
            return Report(failure, processContext);
        }
    }

    public static int Report(Exception failure, ProcessContext processContext)
    {
        var (status, message) = failure switch
        {
            CommandException refusal => (refusal.Status, refusal.Message),
            OperationCanceledException => (ExitStatus.Interrupted, "interrupted"),
            EvaluationException => (ExitStatus.WrongUsage, failure.Message),
            InputException or PipelineException or StorageException or AlertingException =>
                (ExitStatus.Failed, failure.Message),
            IOException or UnauthorizedAccessException => (ExitStatus.Failed, $"cannot write: {failure.Message}"),
            _ => (ExitStatus.Failed, $"internal error ({failure.GetType().Name}): {failure.Message}"),
        };
        try
        {
            foreach (var line in message.Split('\n'))
            {
                processContext.Error.WriteLine($"anomaly: {WithoutControls(line)}");
            }
        }
        catch (Exception unwritable) when (unwritable is IOException or UnauthorizedAccessException)
        {
            // Standard error is full or closed, so only the exit status reports the failure.
        }

        return status;
    }

    /// <summary>Messages quote arguments and settings, which must not inject terminal escape sequences.</summary>
    public static string WithoutControls(string text) =>
        string.Concat(text.Select(each => char.IsControl(each) ? '?' : each));
}
