"""The reference for bench/speech.js: Whisper in transformers, and word errors after Whisper's own normaliser."""
import json
import sys


def transcribe(file):
    import soundfile
    import torch
    from transformers import WhisperForConditionalGeneration, WhisperProcessor

    name = "openai/whisper-base"
    processor = WhisperProcessor.from_pretrained(name)
    samples, rate = soundfile.read(file)
    whole = {"truncation": False, "padding": "longest"} if len(samples) > 30 * rate else {}
    inputs = processor(samples, sampling_rate=rate, return_tensors="pt", return_attention_mask=True, **whole)
    torch.manual_seed(0)
    # These are the settings that transformers documents for long recordings.
    tokens = WhisperForConditionalGeneration.from_pretrained(name).generate(
        **inputs,
        return_timestamps=True,
        temperature=(0.0, 0.2, 0.4, 0.6, 0.8, 1.0),
        compression_ratio_threshold=1.35,
        logprob_threshold=-1.0,
        no_speech_threshold=0.6,
    )
    return processor.batch_decode(tokens, skip_special_tokens=True)[0]


def score(*files):
    import jiwer
    from whisper_normalizer.english import EnglishTextNormalizer

    truth, heard = (EnglishTextNormalizer()(" ".join(open(file).read().split())) for file in files)
    found = jiwer.process_words(truth, heard)
    return json.dumps({"errors": found.substitutions + found.deletions + found.insertions, "words": len(truth.split())})


print({"transcribe": transcribe, "score": score}[sys.argv[1]](*sys.argv[2:]))
