// Written by ./dev options from sdk/include/scan39/option_list.hpp. Do not edit.

namespace Scan39
{

public enum Check { None, Verify, Strip }
public enum Format { None, Code32, Pzn, Vin, Hibc, Logmars, Lto, Aiag }
public enum DataCheck { None, Mod11_2, Mod37_2, Mod97_10, Mod661_26, Mod1271_36, Mod11_10, Mod27_26, Mod37_36, Luhn }
public enum Channel { Luma, Red, Green, Blue }
public enum Pick { All, Centre, Largest }

/// <summary>What is left null keeps its default.</summary>
public partial class ReaderOptions
{
    /// <summary>The modulo 43 character is data, required and kept, or required and removed. Default: "none".</summary>
    public Check? Check { get; set; }
    /// <summary>Expand shift pairs.</summary>
    public bool? FullAscii { get; set; }
    /// <summary>Accept only this industry format, and interpret it. Default: "none".</summary>
    public Format? Format { get; set; }
    /// <summary>The fewest characters that are accepted. Default: 1.</summary>
    public int? MinLength { get; set; }
    /// <summary>The most characters that are accepted. Default: 256.</summary>
    public int? MaxLength { get; set; }
    /// <summary>Accept only text made of these characters; empty accepts all.</summary>
    public string Charset { get; set; }
    /// <summary>Accept only text that ends in this check of ISO/IEC 7064, or Luhn's. Default: "none".</summary>
    public DataCheck? DataCheck { get; set; }
    /// <summary>Treat two characters from $%+-./ as a control function.</summary>
    public bool? ControlFunctions { get; set; }
    /// <summary>The least wide to narrow ratio that is accepted. Default: 1.5.</summary>
    public double? MinRatio { get; set; }
    /// <summary>The greatest wide to narrow ratio that is accepted. Default: 4.</summary>
    public double? MaxRatio { get; set; }
    /// <summary>The widest gap between characters. Default: 5.3 narrow elements.</summary>
    public double? MaxGap { get; set; }
    /// <summary>Search only this part of the frame: x, y, width and height.</summary>
    public Rect? Roi { get; set; }
    /// <summary>What is read of a colour frame. Default: "luma".</summary>
    public Channel? Channel { get; set; }
    /// <summary>Threads for a frame; 0 is one for each usable core. Default: 0.</summary>
    public int? Threads { get; set; }
    /// <summary>Record regions and scanlines in the trace.</summary>
    public bool? Trace { get; set; }
    /// <summary>Accept only text that matches this regular expression as a whole.</summary>
    public string Pattern { get; set; }
    /// <summary>Give no no-read for a barcode of another symbology.</summary>
    public bool? IgnoreOthers { get; set; }

    internal virtual void CopyTo(Settings settings)
    {
        settings.Set("check", Check);
        settings.Set("full_ascii", FullAscii);
        settings.Set("format", Format);
        settings.Set("min_length", MinLength);
        settings.Set("max_length", MaxLength);
        settings.Set("charset", Charset);
        settings.Set("data_check", DataCheck);
        settings.Set("control_functions", ControlFunctions);
        settings.Set("min_ratio", MinRatio);
        settings.Set("max_ratio", MaxRatio);
        settings.Set("max_gap", MaxGap);
        settings.Set("roi", Roi);
        settings.Set("channel", Channel);
        settings.Set("threads", Threads);
        settings.Set("trace", Trace);
        settings.Set("pattern", Pattern);
        settings.Set("ignore_others", IgnoreOthers);
    }
}

/// <summary>What is left null keeps its default.</summary>
public partial class StreamOptions : ReaderOptions
{
    /// <summary>Frames that must agree on a label. Default: 2.</summary>
    public int? Confirm { get; set; }
    /// <summary>How long a label must be gone to count as new. Default: 500 ms.</summary>
    public int? Forget { get; set; }
    /// <summary>How long a label may stay unread before a no_read. Default: 1000 ms.</summary>
    public int? NoReadAfter { get; set; }
    /// <summary>Time on a frame after which costly matching waits; 0 is no limit. Default: 0 ms.</summary>
    public int? FrameBudget { get; set; }
    /// <summary>Buffer labels that start with a space until one without.</summary>
    public bool? Append { get; set; }
    /// <summary>A label of only + sends the buffer, and - clears it.</summary>
    public bool? AppendCommands { get; set; }
    /// <summary>The longest joined message. Default: 4096 bytes.</summary>
    public int? AppendLimit { get; set; }
    /// <summary>How long the buffer is kept; 0 is for ever. Default: 30000 ms.</summary>
    public int? AppendTimeout { get; set; }
    /// <summary>How long a label waits for an unread one before it. Default: 500 ms.</summary>
    public int? AppendWait { get; set; }
    /// <summary>Which of the labels in view to report. Default: "all".</summary>
    public Pick? Pick { get; set; }
    /// <summary>How long a text is not reported again, whichever label bears it. Default: 0 ms.</summary>
    public int? Suppress { get; set; }
    /// <summary>Stop reading after the first message.</summary>
    public bool? Once { get; set; }
    /// <summary>Stop reading after this much of the source's time; 0 is never. Default: 0 ms.</summary>
    public int? RunFor { get; set; }
    /// <summary>Read only after a trigger, and for this long at most; 0 reads all the time. Default: 0 ms.</summary>
    public int? Cycle { get; set; }
    /// <summary>Labels at which a cycle ends; 0 collects all. Default: 1.</summary>
    public int? Expect { get; set; }

    internal override void CopyTo(Settings settings)
    {
        base.CopyTo(settings);
        settings.Set("confirm", Confirm);
        settings.Set("forget", Forget);
        settings.Set("no_read_after", NoReadAfter);
        settings.Set("frame_budget", FrameBudget);
        settings.Set("append", Append);
        settings.Set("append_commands", AppendCommands);
        settings.Set("append_limit", AppendLimit);
        settings.Set("append_timeout", AppendTimeout);
        settings.Set("append_wait", AppendWait);
        settings.Set("pick", Pick);
        settings.Set("suppress", Suppress);
        settings.Set("once", Once);
        settings.Set("run_for", RunFor);
        settings.Set("cycle", Cycle);
        settings.Set("expect", Expect);
    }
}

}
