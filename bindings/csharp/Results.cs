// What scan39 returns. The enumerators stand in the order of the C API's.

using System;
using System.Collections.Generic;
using System.Linq;

namespace Scan39
{

/// <summary>Pixels. (0, 0) is the top left corner of the first pixel.</summary>
public struct Point
{
    public float X, Y;
}

public struct Rect
{
    public int X, Y, Width, Height;

    public Rect(int x, int y, int width, int height) { X = x; Y = y; Width = width; Height = height; }
}

/// <summary>Why a label was not read.</summary>
public enum Hint
{
    Unknown, TooSmall, Blurred, TooDark, CutOff, Refused, Covered, OtherSymbology, NoQuietZone, TooLong,
    Conflicting, PassedOver, NoBarcode, NoFrames, Suppressed,
}

public enum LabelState { Unread, Pending, Confirmed }

/// <summary>Only a Message carries text to act on.</summary>
public enum EventKind
{
    Message, Confirmed, Moved, Lost, NoRead, SegmentBuffered, SegmentExpired, SegmentOverflowed, SegmentCleared,
    SegmentLeftOver, ControlFunction, Suppressed,
}

/// <summary>What closed a read cycle.</summary>
public enum CycleEnd { Count, TimeLimit, Stopped, Trigger }

public sealed class Symbol
{
    private readonly Native.Symbol symbol;

    internal Symbol(IntPtr address)
    {
        symbol = Native.At<Native.Symbol>(address);
        Text = symbol.Text.ToString();
        Raw = symbol.Raw.ToString();
        SymbologyId = symbol.SymbologyId.ToString();
        Fields = symbol.Fields.Select(Native.At<Native.Field>)
            .ToDictionary(field => field.Name.ToString(), field => field.Value.ToString());
    }

    /// <summary>What the options make of Raw. It is untrusted, and may hold any control character.</summary>
    public string Text { get; }
    /// <summary>Every character between start and stop, untouched.</summary>
    public string Raw { get; }
    public string SymbologyId { get; }
    /// <summary>The parts of the Format that was asked for.</summary>
    public IReadOnlyDictionary<string, string> Fields { get; }
    /// <summary>From 0.5 to 1. It ranks reads; it is not a probability.</summary>
    public float Confidence => symbol.Confidence;
    /// <summary>Top of the start character, top of the stop, bottom of the stop, bottom of the start.</summary>
    public Point[] Corners => symbol.Corners.ToArray();
    public int? ControlFunction => symbol.ControlFunction < 0 ? (int?)null : symbol.ControlFunction;
    /// <summary>The mean of the corners.</summary>
    public Point Centre => symbol.Centre;
    /// <summary>From start to stop, in degrees clockwise: 0 for an upright label, up to 360.</summary>
    public float Angle => symbol.Angle;
    /// <summary>The width of a narrow element in pixels, or 0 where it is not known.</summary>
    public float ElementSize => symbol.ElementSize;
}

/// <summary>Something that is very likely a barcode, and gave no Symbol.</summary>
public sealed class UnreadLabel
{
    private readonly Native.UnreadLabel label;

    internal UnreadLabel(IntPtr address)
    {
        label = Native.At<Native.UnreadLabel>(address);
        Text = label.Text.ToString();
        Rule = Settings.PascalCase(label.Rule.ToString());
    }

    /// <summary>Of one that is Refused.</summary>
    public string Text { get; }
    /// <summary>The option that refused it.</summary>
    public string Rule { get; }
    public Hint Hint => label.Hint;
    public Point[] Corners => label.Corners.ToArray();
}

public sealed class StreamEvent : EventArgs
{
    private readonly Native.Event happened;

    internal StreamEvent(IntPtr address)
    {
        happened = Native.At<Native.Event>(address);
        Symbol = new Symbol(happened.Symbol);
        Rule = Settings.PascalCase(happened.Rule.ToString());
    }

    public EventKind Kind => happened.Kind;
    /// <summary>The text and corners that it is about.</summary>
    public Symbol Symbol { get; }
    public long Frame => happened.Frame;
    public TimeSpan Timestamp => new TimeSpan(happened.Timestamp / StreamDecoder.NanosecondsPerTick);
    public long LabelId => happened.LabelId;
    /// <summary>Of a NoRead.</summary>
    public Hint Hint => happened.Hint;
    /// <summary>The option that refused its text, or empty.</summary>
    public string Rule { get; }
}

/// <summary>The one answer to a trigger. It has either Messages or a NoRead.</summary>
public sealed class CycleResult : EventArgs
{
    private readonly Native.CycleResult cycle;

    internal CycleResult(IntPtr address)
    {
        cycle = Native.At<Native.CycleResult>(address);
        Messages = cycle.Messages.Select(item => new StreamEvent(item));
        NoRead = cycle.NoRead == IntPtr.Zero ? null : new StreamEvent(cycle.NoRead);
    }

    public ulong Token => cycle.Token;
    /// <summary>One for each distinct text, in the order in which the labels came into view.</summary>
    public IReadOnlyList<StreamEvent> Messages { get; }
    public StreamEvent NoRead { get; }
    public CycleEnd End => cycle.End;
    public long Frames => cycle.Frames;
}

/// <summary>A label that a frame shows.</summary>
public sealed class Label
{
    private readonly Native.Label label;

    internal Label(IntPtr address)
    {
        label = Native.At<Native.Label>(address);
        Text = label.Text.ToString();
    }

    /// <summary>It stays while the label is in view.</summary>
    public long Id => label.Id;
    public LabelState State => label.State;
    /// <summary>Empty until it is confirmed.</summary>
    public string Text { get; }
    /// <summary>Why it is unread.</summary>
    public Hint Hint => label.Hint;
    public Point[] Corners => label.Corners.ToArray();
    /// <summary>Pixels a second.</summary>
    public Point Velocity => label.Velocity;
}

/// <summary>What one frame brought.</summary>
public sealed class StreamResult
{
    private readonly Native.StreamResult result;

    internal StreamResult(IntPtr address)
    {
        result = Native.At<Native.StreamResult>(address);
        Events = result.Events.Select(item => new StreamEvent(item));
        Labels = result.Labels.Select(item => new Label(item));
        Cycle = result.Cycle == IntPtr.Zero ? null : new CycleResult(result.Cycle);
    }

    public long Frame => result.Frame;
    public TimeSpan Timestamp => new TimeSpan(result.Timestamp / StreamDecoder.NanosecondsPerTick);
    public IReadOnlyList<StreamEvent> Events { get; }
    public IReadOnlyList<Label> Labels { get; }
    /// <summary>The frame's, like Height and Token. All are 0 in the result of Finish().</summary>
    public int Width => result.Width;
    public int Height => result.Height;
    public ulong Token => result.Token;
    /// <summary>Null unless a read cycle has closed.</summary>
    public CycleResult Cycle { get; }
    /// <summary>No further frame is looked at, because of Pause(), Once or RunFor.</summary>
    public bool Paused => result.Paused != 0;
    /// <summary>This one was not, for that reason or because no cycle was open.</summary>
    public bool Skipped => result.Skipped != 0;
}

}
