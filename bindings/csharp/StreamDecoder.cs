using System;

namespace Scan39
{

/// <summary>
/// Frames of one camera in, confirmed messages out. It does its work inside the calls, and raises its events on
/// the caller's thread before they return. Threads that share one take turns.
/// </summary>
public sealed class StreamDecoder : IDisposable
{
    internal const long NanosecondsPerTick = 100;

    private readonly Handle handle;
    private readonly OtherReaderCall other;

    public StreamDecoder(StreamOptions options = null)
    {
        Func<Handle, IntPtr> create = settings => Native.Produce((out IntPtr made, byte[] error) =>
            Native.scan39_stream_decoder_create(Native.scan39_settings_stream(settings), out made, error));
        handle = new Handle(Settings.Create(options, create, out other), Native.scan39_stream_decoder_destroy);
    }

    /// <summary>A label's text, once, or with message append the joined text of several.</summary>
    public event EventHandler<StreamEvent> Message;
    /// <summary>A label was located and stayed unread; see the hint.</summary>
    public event EventHandler<StreamEvent> NoRead;
    /// <summary>Each event of any kind.</summary>
    public event EventHandler<StreamEvent> AnyEvent;
    /// <summary>The one answer to each trigger.</summary>
    public event EventHandler<CycleResult> CycleEnded;

    /// <summary>Decodes the next frame. After an exception the stream goes on.</summary>
    /// <param name="timestamp">From any start within 290 years, such as Stopwatch.Elapsed.</param>
    public StreamResult Push(Frame frame, TimeSpan timestamp)
    {
        if (frame == null) throw new ArgumentNullException(nameof(frame));
        long nanoseconds = checked(timestamp.Ticks * NanosecondsPerTick);
        return Raise(frame.Use(view => Take(
            (out IntPtr result, byte[] error) =>
                Native.scan39_stream_decoder_push(handle, ref view, nanoseconds, out result, error),
            result => new StreamResult(result))));
    }

    /// <summary>Ends the stream: labels are lost, and segments are left over. A new stream may follow.</summary>
    public StreamResult Finish() => Raise(Take(
        (out IntPtr result, byte[] error) => Native.scan39_stream_decoder_finish(handle, out result, error),
        result => new StreamResult(result)));

    /// <summary>Opens a read cycle, and closes one that was open. It needs the option Cycle.</summary>
    public StreamResult Trigger(ulong token = 0) => Raise(Take(
        (out IntPtr result, byte[] error) => Native.scan39_stream_decoder_trigger(handle, token, out result, error),
        result => new StreamResult(result)));

    /// <summary>Closes the open cycle, if there is one. Call it too when the frames stop coming.</summary>
    public StreamResult EndCycle() => Raise(Take(
        (out IntPtr result, byte[] error) => Native.scan39_stream_decoder_end_cycle(handle, out result, error),
        result => new StreamResult(result)));

    /// <summary>No frame is looked at until Resume().</summary>
    public void Pause() => Tell(Native.scan39_stream_decoder_pause);

    /// <summary>Also starts Once and RunFor anew.</summary>
    public void Resume() => Tell(Native.scan39_stream_decoder_resume);

    /// <summary>Forgets the labels, so that those in view are reported again.</summary>
    public void Reset() => Tell(Native.scan39_stream_decoder_reset);

    /// <summary>The text of the segments that wait for the end of their message.</summary>
    public string AppendBuffer => Take(
        (out IntPtr text, byte[] error) => Native.scan39_stream_decoder_append_buffer(handle, out text, error),
        text => Native.At<Native.Text>(text).ToString());

    /// <summary>Empties the append buffer into a Message, unless it is empty.</summary>
    public void FlushAppend()
    {
        StreamEvent flushed = Take(
            (out IntPtr made, byte[] error) => Native.scan39_stream_decoder_flush_append(handle, out made, error),
            made => new StreamEvent(made));
        if (flushed != null) Raise(flushed);
    }

    public void ClearAppend() => Tell(Native.scan39_stream_decoder_clear_append);

    public void Dispose() => handle.Dispose();

    private void Tell(Func<Handle, byte[], Status> call)
    {
        lock (handle) Native.Call(error => call(handle, error));
    }

    private TValue Take<TValue>(Native.Producer call, Func<IntPtr, TValue> convert)
    {
        lock (handle) return Native.Take(call, convert);
    }

    private StreamResult Raise(StreamResult result)
    {
        foreach (StreamEvent happened in result.Events) Raise(happened);
        if (result.Cycle != null) CycleEnded?.Invoke(this, result.Cycle);
        other?.ThrowDeferred();
        return result;
    }

    private void Raise(StreamEvent happened)
    {
        AnyEvent?.Invoke(this, happened);
        if (happened.Kind == EventKind.Message) Message?.Invoke(this, happened);
        if (happened.Kind == EventKind.NoRead) NoRead?.Invoke(this, happened);
    }
}

}
